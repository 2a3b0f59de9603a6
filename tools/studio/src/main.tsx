// Starts the Studio, and gives scripts in the page `orrery`.
import "./ui/theme.css";
import { createRoot } from "react-dom/client";
import { request } from "./engine/client";
import { keepUnfinishedEdits } from "./files/unfinished";
import { startNavigation } from "./shell/navigation";
import { Studio } from "./shell/Studio";
import { openProject, useProject } from "./state/project";

Object.assign(window, { orrery: { request, open: openProject, files: () => useProject.getState().files } });
keepUnfinishedEdits();
startNavigation();
const root = document.getElementById("studio");
if (root) createRoot(root).render(<Studio />);
