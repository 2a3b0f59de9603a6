// A map as plain SVG, for the screen and for files alike. All strokes of one look are one path, which keeps it quick.
import { memo } from "react";
import type { Point } from "../canvas/geometry";
import { formatValue } from "../ui/format";
import { type LoadFigure, type MapLabel, labelsOf } from "./labels";
import type { Look, Looks } from "./looks";
import { along, type MapScene, type Stroke } from "./scene";

/** Shorter strokes have no arrowhead. */
const SHORTEST_ARROW = 26;

const spelt = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

function pathsOf(strokes: Stroke[], width: number, { radius }: MapScene, hasArrows: boolean) {
  let [lines, heads] = ["", ""];
  for (const stroke of strokes) {
    const end = stroke.length - (stroke.back ? 0 : radius);
    const head = (hasArrows || !stroke.back) && end > SHORTEST_ARROW ? 6 + width : 0;
    const base = along(stroke, end - head);
    lines += `M${spelt(stroke.from)}L${spelt(base)}`;
    if (!head) continue;
    const tip = along(stroke, end);
    const [x, y] = [0.5 * (base.y - tip.y), 0.5 * (tip.x - base.x)];
    heads += `M${spelt(tip)}L${spelt({ x: base.x + x, y: base.y + y })}L${spelt({ x: base.x - x, y: base.y - y })}Z`;
  }
  return { lines, heads };
}

function Links({ scene, looks }: { scene: MapScene; looks: Looks }) {
  const alike = new Map<Look, Stroke[]>(looks.all.map((look) => [look, []]));
  for (const stroke of scene.strokes) alike.get(looks.of(stroke.link))?.push(stroke);
  return [...alike].map(([look, strokes], index) => {
    if (strokes.length === 0) return null;
    const width = look.width * scene.weight;
    const { lines, heads } = pathsOf(strokes, width, scene, looks.loads.size > 0);
    return (
      <g key={index} className="map-links" data-look={look.label}>
        {look.isDark && <path className="map-casing" d={lines} strokeWidth={width + 2} />}
        {look.isDark && heads && <path className="map-casing" d={heads} strokeWidth={2} />}
        <path d={lines} style={{ stroke: look.colour }} strokeWidth={width} strokeDasharray={look.dashes} />
        {heads && <path d={heads} style={{ fill: look.colour }} />}
      </g>
    );
  });
}

function figureOf({ link, back }: Stroke, { loads, failed }: Looks): LoadFigure | null {
  const load = loads.get(link);
  if (failed.has(link.block)) return { text: "down", isShared: false };
  if (loads.size > 0) return load === undefined ? null : { text: `${Math.round(100 * load)}%`, isShared: false };
  const isShared = back?.rate === link.rate && !failed.has(back.block);
  if (link.rate === null || (isShared && link.from > link.to)) return null;
  return { text: formatValue(link.rate, "bit/s", 3), isShared };
}

/** A cross over each node that has failed, and where each failed direction of a link ends. */
function Failures({ scene: { dots, strokes, radius }, looks: { failed } }: { scene: MapScene; looks: Looks }) {
  const marks = [
    ...dots.map((dot) => ({ block: dot.site.block, at: dot, size: radius + 1 })),
    ...strokes.map(({ link, to }) => ({ block: link.block, at: to, size: 5 })),
  ];
  return marks
    .filter(({ block }) => failed.has(block))
    .map(({ block, at: { x, y }, size }) => (
      <path
        key={block}
        className="map-failure"
        data-block={block}
        d={`M${spelt({ x: x - size, y: y - size })}l${2 * size} ${2 * size}m0 ${-2 * size}l${-2 * size} ${2 * size}`}
      />
    ));
}

const textOf = ({ text, block, x, y, width, height }: MapLabel) => (
  <text key={block} x={x + width / 2} y={y + height - 3.5}>
    {text}
  </text>
);

interface Props {
  scene: MapScene;
  looks: Looks;
  /** The paths of blocks. */
  selected: ReadonlySet<string>;
}

export const MapPicture = memo(function MapPicture({ scene, looks, selected }: Props) {
  const { names, figures } = labelsOf(scene, (stroke) => figureOf(stroke, looks), selected);
  const { radius } = scene;
  const circles = (routes: boolean) =>
    scene.dots
      .filter(({ site }) => site.only_routes === routes)
      .map(({ x, y }) => `M${spelt({ x: x - radius, y })}a${radius} ${radius} 0 1 0 0-.01Z`)
      .join("");
  return (
    <g className="map-picture" strokeWidth={scene.weight * 1.4}>
      <g className="map-selected">
        {scene.strokes.map(
          ({ link, from, to }) =>
            selected.has(link.block) && <path key={link.block} d={`M${spelt(from)}L${spelt(to)}`} />,
        )}
        {scene.dots.map(
          ({ site, x, y }) => selected.has(site.block) && <circle key={site.block} cx={x} cy={y} r={radius} />,
        )}
      </g>
      <g opacity={looks.isStale ? 0.4 : 1}>
        <Links scene={scene} looks={looks} />
      </g>
      <path className="map-routers" d={circles(true)} />
      <path className="map-hosts" d={circles(false)} />
      {looks.failed.size > 0 && <Failures scene={scene} looks={looks} />}
      <g className="map-figures" opacity={looks.isStale ? 0.5 : 1}>
        <path
          d={figures.map(({ x, y, width, height }) => `M${spelt({ x, y })}h${width}v${height}h${-width}Z`).join("")}
        />
        {figures.map(textOf)}
      </g>
      <g className="map-names">{names.map(textOf)}</g>
    </g>
  );
});
