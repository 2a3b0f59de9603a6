// Starts the Studio, and gives scripts in the page `orrery`.
import { createRoot } from "react-dom/client";
import { request } from "./engine/client";
import { Studio } from "./shell/Studio";
import { openProject, useProject } from "./state/project";
import "./ui/theme.css";

Object.assign(window, { orrery: { request, open: openProject, files: () => useProject.getState().files } });
const root = document.getElementById("studio");
if (root) createRoot(root).render(<Studio />);
