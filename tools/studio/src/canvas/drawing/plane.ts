// Points and boxes. Blocks, ports and the corners of wires all lie on one grid.
import type { Box, Point } from "../geometry";

export const GRID = 10;

// Adding 0 turns -0 into 0.
export const snap = (value: number): number => Math.round(value / GRID) * GRID + 0;
export const snapped = ({ x, y }: Point): Point => ({ x: snap(x), y: snap(y) });
export const plus = <Shape extends Point>(shape: Shape, { x, y }: Point): Shape => ({
  ...shape,
  x: shape.x + x,
  y: shape.y + y,
});
export const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
export const isAt = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
export const centreOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

export const scaled = ({ x, y }: Point, factor: number): Point => ({ x: x * factor, y: y * factor });
export const heading = (angle: number): Point => ({ x: Math.cos(angle), y: Math.sin(angle) });

/** A unit step to the left of the way from one point to the other. */
export function leftOf(from: Point, to: Point): Point {
  const { x, y } = scaled(minus(to, from), 1 / (distance(from, to) || 1));
  return { x: y, y: -x };
}

/** Touching counts. */
export const overlap = (a: Box, b: Box): boolean =>
  a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;

export const encloses = (outer: Box, inner: Box): boolean =>
  outer.x <= inner.x &&
  outer.y <= inner.y &&
  inner.x + inner.width <= outer.x + outer.width &&
  inner.y + inner.height <= outer.y + outer.height;

export const grown = ({ x, y, width, height }: Box, margin: number): Box => ({
  x: x - margin,
  y: y - margin,
  width: width + 2 * margin,
  height: height + 2 * margin,
});

export function boundsOf(shapes: readonly (Point & Partial<Box>)[]): Box {
  if (shapes.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width = 0, height = 0 } of shapes) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The least shift of `box`, in steps to the right and down by preference, that takes it clear of `taken`. */
export function shiftToFree(box: Box, taken: readonly Box[]): Point {
  const step = 2 * GRID;
  const roomy = grown(box, GRID);
  for (let ring = 0; ring <= 30; ring++)
    for (const [x, y] of [
      [0, ring],
      [ring / 2, 0],
      [0, -ring / 2],
    ] as const) {
      const shift = snapped({ x: x * step, y: y * step });
      const there = plus(roomy, shift);
      if (!taken.some((other) => overlap(other, there))) return shift;
    }
  const all = boundsOf(taken);
  return { x: 0, y: snap(all.y + all.height + 2 * step - box.y) };
}
