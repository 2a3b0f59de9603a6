// Right-angled lines: tidying them, fitting stored bends to moved ends, moving a part, and drawing them.
import type { Box, Point } from "../geometry";
import { boundsOf, distance, GRID, isAt, leftOf, minus, plus, scaled, snap } from "./plane";

/** Where a wire meets a symbol. */
export interface Anchor extends Point {
  /** A unit step away from the block. */
  outward: Point;
  /** The first point of the grid that is clear of the symbol. */
  lead: Point;
}

const CORNER_RADIUS = 6;
const ARROW = { length: 8, halfWidth: 3.2 };

export const segmentsOf = (points: readonly Point[]): [Point, Point][] =>
  points.slice(1).map((point, index) => [points[index] ?? point, point]);

export const segmentBoxes = (points: readonly Point[]): Box[] => segmentsOf(points).map(boundsOf);

export function towards(from: Point, to: Point, length: number): Point {
  const whole = distance(from, to) || 1;
  return { x: from.x + ((to.x - from.x) / whole) * length, y: from.y + ((to.y - from.y) / whole) * length };
}

/** Leaves only the ends and real corners, and gives a slanting segment a corner. */
export function tidy(points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  const add = ({ x, y }: Point) => {
    const [last, before] = [kept.at(-1), kept.at(-2)];
    if (last && before && ((before.x === last.x && last.x === x) || (before.y === last.y && last.y === y))) kept.pop();
    if (!kept.slice(-1).some((end) => isAt(end, { x, y }))) kept.push({ x, y });
  };
  for (const point of points) {
    const last = kept.at(-1);
    if (last && last.x !== point.x && last.y !== point.y) add({ x: point.x, y: last.y });
    add(point);
  }
  return kept;
}

const stubOf = ({ lead, outward }: Anchor): Point => ({
  x: lead.x + outward.x * GRID,
  y: lead.y + outward.y * GRID,
});

/** A route that looks at nothing but its ends. */
export function plainRoute(from: Anchor, to: Anchor): Point[] {
  const [start, end] = [stubOf(from), stubOf(to)];
  const via = (...corners: Point[]) => tidy([from, ...corners, to]);
  if (from.outward.x > 0 && to.outward.x < 0 && from.x <= to.x) {
    const x = snap((from.x + to.x) / 2);
    return via({ x, y: from.y }, { x, y: to.y });
  }
  const y = Math.abs(start.y - end.y) > 12 * GRID ? snap((start.y + end.y) / 2) : Math.max(start.y, end.y) + 6 * GRID;
  return via(start, { x: start.x, y }, { x: end.x, y }, end);
}

const inLineWith = (corner: Point, anchor: Anchor): Point =>
  anchor.outward.x ? { x: corner.x, y: anchor.y } : { x: anchor.x, y: corner.y };

/** The first and last bend slide to stay in line with their ports. Null if the wire would then start backwards. */
export function throughBends(from: Anchor, bends: readonly Point[], to: Anchor): Point[] | null {
  if (bends.length === 0) return null;
  const corners = bends.map((corner, index) => {
    const fitted = index === 0 ? inLineWith(corner, from) : corner;
    return index === bends.length - 1 ? inLineWith(fitted, to) : fitted;
  });
  const points = tidy([from, ...corners, to]);
  const leaves = (anchor: Anchor, next: Point | undefined) =>
    next && (next.x - anchor.x) * anchor.outward.x + (next.y - anchor.y) * anchor.outward.y > 0;
  return leaves(from, points[1]) && leaves(to, points.at(-2)) ? points : null;
}

/** Moves the segments that start at `indices` sideways to `place`. One that is fixed to a port gains a step. */
export function moveSegments(
  points: readonly Point[],
  indices: readonly number[],
  place: Point,
  from: Anchor,
  to: Anchor,
): Point[] {
  const moved = points.map(({ x, y }) => ({ x, y }));
  const [head, tail]: [Point[], Point[]] = [[from], [to]];
  for (const index of indices) {
    const [start, end] = [moved[index], moved[index + 1]];
    if (!start || !end) continue;
    const axis = points[index]?.y === points[index + 1]?.y ? "y" : "x";
    if (index === 0) head.push({ ...Object.assign(start, stubOf(from)) });
    if (index === points.length - 2) tail.unshift({ ...Object.assign(end, stubOf(to)) });
    start[axis] = end[axis] = place[axis];
  }
  return tidy([...head, ...moved, ...tail]);
}

const at = ({ x, y }: Point) => `${Number(x.toFixed(2))} ${Number(y.toFixed(2))}`;

/** As SVG path data, with rounded corners, ending where the arrow's head begins. */
export function pathOf(points: readonly Point[], hasHead = true): string {
  return points
    .map((point, index) => {
      const [before, after] = [points[index - 1], points[index + 1]];
      if (!before) return `M${at(point)}`;
      if (!after) return `L${at(towards(point, before, hasHead ? ARROW.length - 1 : 0))}`;
      const radius = Math.min(CORNER_RADIUS, distance(before, point) / 2, distance(point, after) / 2);
      return `L${at(towards(point, before, radius))}Q${at(point)} ${at(towards(point, after, radius))}`;
    })
    .join("");
}

export function arrowOf(points: readonly Point[]): string {
  const [tip, before] = [points.at(-1), points.at(-2)];
  if (!tip || !before) return "";
  const base = towards(tip, before, ARROW.length);
  const aside = scaled(leftOf(base, tip), ARROW.halfWidth);
  return `M${at(tip)}L${at(plus(base, aside))}L${at(minus(base, aside))}Z`;
}
