// A network on a map, in place of the diagram.
import { Download, Maximize, ZoomIn, ZoomOut } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, useMemo, useRef, useState } from "react";
import type { Point } from "../canvas/geometry";
import type { Sheet } from "../engine/outline";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { enter, select, useView } from "../state/view";
import { useAction } from "../ui/actions";
import { IconButton } from "../ui/IconButton";
import { Menu } from "../ui/Menu";
import { useCamera } from "./camera";
import { Finder } from "./Finder";
import { Legend } from "./Legend";
import { useLooks } from "./looks";
import { MapPicture } from "./MapPicture";
import "./NetworkMap.css";
import { useFrame } from "./replay";
import { ReplayBar } from "./ReplayBar";
import { saveMap } from "./saveMap";
import { type Camera, partAt } from "./scene";
import { Tooltip } from "./Tooltip";
import { type MapLink, type Site, type Topology, useTopology } from "./topology";
import { useScene } from "./useScene";

const ZOOM_STEP = 1.4;
const PANS = new Map<string, [number, number]>([
  ["ArrowLeft", [-60, 0]],
  ["ArrowRight", [60, 0]],
  ["ArrowUp", [0, -60]],
  ["ArrowDown", [0, 60]],
]);
const HELP = "Arrow keys pan, plus and minus zoom, and slash finds a node or a link. Enter opens what is selected.";

function MapView({ topology, sheet }: { topology: Topology; sheet: Sheet }) {
  const surface = useRef<HTMLDivElement>(null);
  const { camera, isMoving, size, fit, pan, zoomBy, visit } = useCamera(surface, topology.nodes);
  const { scene, transform, currentScene } = useScene(topology, camera, size, isMoving);
  const frame = useFrame(topology);
  const looks = useLooks(topology, frame);
  const members = useView(({ selection }) => selection.members);
  const selected = useMemo(() => new Set(members), [members]);
  // A tooltip holds only for the camera under which its part was pointed at.
  const [hover, setHover] = useState<{ part: Site | MapLink; at: Point; camera: Camera } | null>(null);
  const hovered = hover && (["x", "y", "k"] as const).every((key) => hover.camera[key] === camera[key]) ? hover : null;

  const save = (format: "svg" | "png") => saveMap(topology, looks, sheet.name, format);
  useAction({ id: "map.in", label: "Zoom in", keys: ["+", "="], run: () => zoomBy(ZOOM_STEP) });
  useAction({ id: "map.out", label: "Zoom out", keys: "-", run: () => zoomBy(1 / ZOOM_STEP) });
  useAction({ id: "map.fit", label: "Fit the map", keys: "F", run: fit });
  useAction({ id: "map.svg", label: "Save the map as SVG", run: () => save("svg") });
  useAction({ id: "map.png", label: "Save the map as PNG", run: () => save("png") });

  function pointed({ clientX, clientY, currentTarget }: MouseEvent) {
    const { left, top } = currentTarget.getBoundingClientRect();
    const at = { x: clientX - left, y: clientY - top };
    const part = partAt(currentScene(), at, matchMedia("(pointer: coarse)").matches ? 18 : 8);
    return part ? { part, at, camera } : null;
  }

  function choose(part: Site | MapLink | undefined, adds = false): void {
    const others = adds ? [...selected].filter((path) => path !== part?.block) : [];
    const chosen = !part || (adds && selected.has(part.block)) ? others : [...others, part.block];
    const blocks = sheet.blocks.filter(({ paths }) => chosen.some((path) => paths.includes(path)));
    select({ blocks: blocks.map(({ name }) => name), members: chosen }, "canvas");
  }

  function open(path: string | undefined): void {
    const block = sheet.blocks.find(({ paths }) => paths.some((one) => one === path));
    if (path && useModel.getState().classes.get(block?.class ?? "")?.kind === "galaxy") enter(path);
  }

  function find(part: Site | MapLink): void {
    const site = "name" in part ? part : topology.nodes[part.from];
    if (site) setHover({ part, at: { x: size.width / 2, y: size.height / 2 }, camera: visit(site.x, site.y) });
    choose(part);
    surface.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = PANS.get(event.key);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step) pan(...step);
    else if (event.key === "Enter") open([...selected][0]);
    else return;
    event.preventDefault();
  }

  return (
    <>
      <div
        ref={surface}
        className={hovered ? "map-surface map-pointing" : "map-surface"}
        role="application"
        aria-label={`Map of ${topology.nodes.length} nodes`}
        aria-description={HELP}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerMove={(event) => setHover(event.buttons ? null : pointed(event))}
        onPointerLeave={() => setHover(null)}
        onClick={(event) => {
          // A finger does not hover.
          setHover(pointed(event));
          choose(pointed(event)?.part, event.shiftKey || event.ctrlKey || event.metaKey);
        }}
        onDoubleClick={(event) => open(pointed(event)?.part.block)}
      >
        <svg className="map-layer" style={{ transform }}>
          {size.width > 0 && <MapPicture scene={scene} looks={looks} selected={selected} />}
        </svg>
        <svg>
          <Legend looks={looks} {...size} />
        </svg>
      </div>
      {hovered && (
        <Tooltip
          part={hovered.part}
          at={hovered.at}
          isDown={looks.failed.has(hovered.part.block)}
          {...{ topology, frame, size }}
        />
      )}
      <ReplayBar topology={topology} frame={frame} path={sheet.path} />
      <Finder topology={topology} onFind={find} />
      <div className="map-tools" role="toolbar" aria-label="Map">
        <IconButton icon={ZoomOut} label="Zoom out" keys="-" onClick={() => zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon={ZoomIn} label="Zoom in" keys="+" onClick={() => zoomBy(ZOOM_STEP)} />
        <IconButton icon={Maximize} label="Fit the map" keys="F" onClick={fit} />
        <Menu
          icon={Download}
          label="Save the map"
          items={[
            { label: "Save as SVG", run: () => save("svg") },
            { label: "Save as PNG", run: () => save("png") },
          ]}
        />
      </div>
    </>
  );
}

function MapOfSheet({ sheet }: { sheet: Sheet }) {
  const { topology, fault } = useTopology();
  return (
    <section className="map" aria-label="Map">
      {topology && <MapView topology={topology} sheet={sheet} />}
      {fault !== null && (
        <p className="map-note" role="status">
          {topology ? "This is the map before the last change" : "There is no map"}: {fault}
        </p>
      )}
      {!topology && fault === null && <p className="map-note">Placing the nodes…</p>}
    </section>
  );
}

export function NetworkMap() {
  const id = useProject((project) => project.id);
  const sheet = useModel(({ outline }) => outline?.sheet);
  return sheet ? <MapOfSheet key={`${id} ${sheet.path}`} sheet={sheet} /> : null;
}
