// The curves of a state diagram, as many short segments from the rim of one state to that of the next.
import type { Box, Point } from "../geometry";
import { centreOf, distance, heading, leftOf, minus, plus, scaled } from "./plane";

type Curve = (share: number) => Point;

export const LOOP_REACH = 92;
const SEGMENTS = 24;
/** The last segment carries the arrow's head. */
const LAST_SEGMENT = 9;
/** Half the angle between a loop's two ends, in radians. */
const LOOP_SPREAD = 0.56;

/** A state is a box whose ends are half circles. */
function isInside(state: Box, point: Point): boolean {
  const { x, y } = minus(point, centreOf(state));
  return Math.hypot(Math.max(0, Math.abs(x) - (state.width - state.height) / 2), y) < state.height / 2;
}

function cubic(a: Point, b: Point, c: Point, d: Point): Curve {
  return (t) => {
    const s = 1 - t;
    const mix = (axis: "x" | "y") => s ** 3 * a[axis] + 3 * s * t * (s * b[axis] + t * c[axis]) + t ** 3 * d[axis];
    return { x: mix("x"), y: mix("y") };
  };
}

/** The share of the curve at which it meets the rim, between one that is inside and the middle. */
function rimOf(curve: Curve, state: Box, inside: number): number {
  let outside = 0.5;
  for (let turn = 0; turn < 16; turn++) {
    const middle = (inside + outside) / 2;
    if (isInside(state, curve(middle))) inside = middle;
    else outside = middle;
  }
  return outside;
}

function clipped(curve: Curve, from: Box, to: Box): Point[] {
  const [first, last] = [rimOf(curve, from, 0), rimOf(curve, to, 1)];
  const at = (share: number) => {
    const { x, y } = curve(share);
    return { x: Math.round(10 * x) / 10, y: Math.round(10 * y) / 10 };
  };
  const tip = at(last);
  const points = Array.from({ length: SEGMENTS }, (_, index) => at(first + ((last - first) * index) / SEGMENTS));
  while (points.length > 1 && distance(points.at(-1) ?? tip, tip) < LAST_SEGMENT) points.pop();
  return [...points, tip];
}

/** The centre of the half circle that is nearer, or a point between the two. */
function rootOf(state: Box, toward: Point): Point {
  const [{ x, y }, reach] = [centreOf(state), Math.max(0, state.width - state.height) / 2];
  return { x: x + Math.max(-reach, Math.min(reach, (toward.x - x) / 2)), y };
}

/** It bows to the left by about three quarters of `bow`. */
export function arcBetween(from: Box, to: Box, bow: number): Point[] {
  const [start, end] = [rootOf(from, centreOf(to)), rootOf(to, centreOf(from))];
  const [aside, quarter] = [scaled(leftOf(start, end), bow), scaled(minus(end, start), 0.25)];
  return clipped(cubic(start, plus(plus(start, quarter), aside), plus(minus(end, quarter), aside), end), from, to);
}

/** It points away from the state at `angle`, and runs clockwise. */
export function loopAt(state: Box, angle = -Math.PI / 2, reach = LOOP_REACH): Point[] {
  const root = plus(centreOf(state), { x: (Math.round(Math.cos(angle)) * (state.width - state.height)) / 2, y: 0 });
  const control = (turn: number) => plus(root, scaled(heading(angle + turn), reach));
  return clipped(cubic(root, control(-LOOP_SPREAD), control(LOOP_SPREAD), root), state, state);
}
