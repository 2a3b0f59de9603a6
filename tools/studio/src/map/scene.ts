// A map as it lies on the screen under one camera: its dots and strokes, and what is under a point.
import type { Point } from "../canvas/geometry";
import type { MapLink, Site, Topology } from "./topology";

export interface Size {
  width: number;
  height: number;
}

/** On the screen a node is at (x + k · its x, y − k · its y). */
export interface Camera extends Point {
  k: number;
}

export interface NodeDot extends Point {
  site: Site;
}

/** From its sender to the middle, or all the way if nothing comes back. */
export interface Stroke {
  link: MapLink;
  from: Point;
  to: Point;
  length: number;
  /** The other direction. */
  back: MapLink | undefined;
}

export interface MapScene extends Size {
  radius: number;
  /** Of strokes, which are thinner where the map is crowded. */
  weight: number;
  /** Only those in sight; the best connected first. */
  dots: NodeDot[];
  strokes: Stroke[];
}

const MARGIN = { x: 60, top: 50, bottom: 50 };
const CLOSEST_FIT = 1.6;

export function cameraToFit(nodes: readonly Site[], { width, height }: Size): Camera {
  const [xs, ys] = [nodes.map(({ x }) => x), nodes.map(({ y }) => y)];
  const [left, right, low, high] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const across = Math.max(40, width - 2 * MARGIN.x) / (right - left);
  const down = Math.max(40, height - MARGIN.top - MARGIN.bottom) / (high - low);
  const k = Math.min(CLOSEST_FIT, across, down);
  return { k, x: (width - k * (left + right)) / 2, y: (height + MARGIN.top - MARGIN.bottom + k * (low + high)) / 2 };
}

/** Does once what no camera changes. */
export function sceneMaker({ nodes, links }: Topology): (camera: Camera, size: Size) => MapScene {
  const byEnds = new Map(links.map((link) => [`${link.from} ${link.to}`, link]));
  const backs = links.map(({ from, to }) => byEnds.get(`${to} ${from}`));
  const degrees = nodes.map(() => 0);
  for (const { from } of links) degrees[from] = (degrees[from] ?? 0) + 1;
  const order = [...nodes.keys()].sort((one, other) => (degrees[other] ?? 0) - (degrees[one] ?? 0));

  return ({ x, y, k }, { width, height }) => {
    const all = nodes.map((site) => ({ site, x: x + k * site.x, y: y - k * site.y }));
    const isOutside = (a: Point, b: Point) =>
      Math.max(a.x, b.x) < -20 ||
      Math.min(a.x, b.x) > width + 20 ||
      Math.max(a.y, b.y) < -20 ||
      Math.min(a.y, b.y) > height + 20;
    const strokes: Stroke[] = [];
    links.forEach((link, index) => {
      const [from, far, back] = [all[link.from], all[link.to], backs[index]];
      if (!from || !far || isOutside(from, far)) return;
      const to = back ? { x: (from.x + far.x) / 2, y: (from.y + far.y) / 2 } : far;
      strokes.push({ link, from, to, back, length: Math.hypot(to.x - from.x, to.y - from.y) });
    });
    const dots = order.flatMap((index) => all[index] ?? []).filter((dot) => !isOutside(dot, dot));
    const radius = Math.min(9, Math.max(1.8, 16 * k));
    return { width, height, radius, weight: Math.min(1, Math.max(0.6, 2.2 * k)), dots, strokes };
  };
}

export const along = ({ from, to, length }: Stroke, distance: number): Point => ({
  x: from.x + ((to.x - from.x) * distance) / (length || 1),
  y: from.y + ((to.y - from.y) * distance) / (length || 1),
});

function distanceTo(stroke: Stroke, { x, y }: Point): number {
  const { from, to, length } = stroke;
  const projected = ((x - from.x) * (to.x - from.x) + (y - from.y) * (to.y - from.y)) / (length || 1);
  const nearest = along(stroke, Math.min(length, Math.max(0, projected)));
  return Math.hypot(nearest.x - x, nearest.y - y);
}

function nearest<Item>(items: readonly Item[], distanceOf: (item: Item) => number, reach: number): Item | undefined {
  let [best, least]: [Item | undefined, number] = [undefined, reach];
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < least) [best, least] = [item, distance];
  }
  return best;
}

export function partAt({ dots, strokes, radius }: MapScene, point: Point, reach: number): Site | MapLink | undefined {
  const dot = nearest(dots, ({ x, y }) => Math.hypot(x - point.x, y - point.y), radius + reach / 2);
  return dot?.site ?? nearest(strokes, (stroke) => distanceTo(stroke, point), reach)?.link;
}
