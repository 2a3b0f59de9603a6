// Curves that are shown only while editing: a tie, and a transition that is being drawn.
import type { Box, Point } from "../geometry";
import { centreOf, encloses, heading, leftOf, minus, plus, scaled } from "./plane";

const SHARES = Array.from({ length: 41 }, (_, index) => index / 40);
const LOOP_RADIUS = 20;

const outside = (points: Point[], ...boxes: Box[]) =>
  points.filter((point) => !boxes.some((box) => encloses(box, { ...point, width: 0, height: 0 })));

/** It bows to the left by so much. */
export function arcBetween(from: Box, to: Box, bow: number): Point[] {
  const [start, end] = [centreOf(from), centreOf(to)];
  const at = (share: number) =>
    plus(plus(start, scaled(minus(end, start), share)), scaled(leftOf(start, end), 4 * bow * share * (1 - share)));
  return outside(SHARES.map(at), from, to);
}

export function loopAt(state: Box): Point[] {
  const centre = { x: centreOf(state).x, y: state.y - 0.7 * LOOP_RADIUS };
  const at = (share: number) => plus(centre, scaled(heading(Math.PI * (0.5 + 2 * share)), LOOP_RADIUS));
  return outside(SHARES.map(at), state);
}
