// Saves the whole map as a picture, whatever part of it is on the screen.
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { savePicture } from "../ui/picture";
import { Legend } from "./Legend";
import type { Looks } from "./looks";
import { MapPicture } from "./MapPicture";
import { cameraToFit, sceneMaker } from "./scene";
import type { Topology } from "./topology";

const MARGIN = 120;

export async function saveMap(topology: Topology, looks: Looks, name: string, format: "svg" | "png"): Promise<void> {
  const { nodes } = topology;
  const scale = nodes.length > 200 ? 0.6 : 1.2;
  const extent = (values: number[]) => scale * (Math.max(...values) - Math.min(...values)) + MARGIN;
  const size = { width: Math.max(640, extent(nodes.map(({ x }) => x))), height: extent(nodes.map(({ y }) => y)) };
  const scene = sceneMaker(topology)(cameraToFit(nodes, size), size);
  const holder = document.body.appendChild(Object.assign(document.createElement("div"), { className: "map-offstage" }));
  const root = createRoot(holder);
  flushSync(() =>
    root.render(
      <svg {...size}>
        <MapPicture scene={scene} looks={looks} selected={new Set()} />
        {looks.legend.length > 0 && <Legend looks={looks} {...size} />}
      </svg>,
    ),
  );
  const saved = savePicture(holder.firstElementChild as SVGSVGElement, name, format);
  root.unmount();
  holder.remove();
  await saved;
}
