// Saves the diagram as a picture, without the marks of editing.
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { savePicture } from "../ui/picture";
import { Picture } from "./drawing/Picture";
import { useLoads } from "./loads";
import { useShown } from "./shown";

export function exportDiagram(format: "svg" | "png"): void {
  const { sheet, scene } = useShown.getState();
  const { results, isStale } = useAnswers.getState();
  // On paper, nothing would say that a figure is out of date.
  const figures = isStale || results?.run.partial ? undefined : useLoads.getState();
  const bands = figures?.loads.size ? useModel.getState().vocabulary?.load_bands : [];
  const host = document.body.appendChild(document.createElement("div"));
  host.style.cssText = "position: fixed; top: 100vh";
  const root = createRoot(host);
  flushSync(() => root.render(<Picture scene={scene} {...figures} bands={bands} />));
  const svg = host.querySelector("svg");
  if (svg) void savePicture(svg, sheet?.name ?? "diagram", format);
  root.unmount();
  host.remove();
}
