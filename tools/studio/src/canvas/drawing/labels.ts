// Finds a port's name a place at its own wire: near the port, clear of all else, and not where wires run together.
import type { Box, Point } from "../geometry";
import { textWidth } from "./figure";
import { boundsOf, distance, GRID, grown, overlap } from "./plane";
import { segmentsOf, towards } from "./polyline";

export interface Label extends Box {
  text: string;
}

export interface Surroundings {
  /** Blocks, labels and the segments of all wires. */
  taken: readonly Box[];
  /** The segments of other wires at the same port. */
  shared: readonly Box[];
}

const HEIGHT = 10;
const GAP = 3;
export const LABEL_REACH = 40 * GRID;
/** In units of distance from the port. */
const COST = { collision: 300, shared: 500, secondChoice: 12, overhang: 60 };

/** Beside the wire, on either side, and running on from `at` towards `end`. */
function boxesAt(at: Point, end: Point, width: number): Box[] {
  const size = { width, height: HEIGHT };
  if (at.y === end.y) {
    const x = end.x > at.x ? at.x : at.x - width;
    return [at.y - GAP - HEIGHT, at.y + GAP].map((y) => ({ x, y, ...size }));
  }
  const y = end.y > at.y ? at.y : at.y - HEIGHT;
  return [at.x + GAP + 1, at.x - GAP - 1 - width].map((x) => ({ x, y, ...size }));
}

/** `points` start at the port. */
export function placeLabel(text: string, points: readonly Point[], { taken, shared }: Surroundings): Label[] {
  const width = textWidth(text, 10);
  let best: { box: Box; cost: number } | null = null;
  let walked = 0;
  for (const [start, end] of segmentsOf(points)) {
    const length = distance(start, end);
    for (let offset = walked ? 6 : 10; offset < length && walked + offset < LABEL_REACH; offset += GRID / 2) {
      if (best && best.cost <= walked + offset) break;
      const at = towards(start, end, offset);
      const spot = boundsOf([at]);
      const base =
        walked +
        offset +
        (shared.some((other) => overlap(other, spot)) ? COST.shared : 0) +
        (offset + (start.y === end.y ? width : HEIGHT) > length ? COST.overhang : 0);
      for (const [choice, box] of boxesAt(at, end, width).entries()) {
        const roomy = grown(box, GAP - 1);
        const collisions = taken.filter((other) => overlap(other, roomy)).length;
        const cost = base + choice * COST.secondChoice + collisions * COST.collision;
        if (!best || cost < best.cost) best = { box, cost };
      }
    }
    walked += length;
  }
  return best ? [{ ...best.box, text }] : [];
}
