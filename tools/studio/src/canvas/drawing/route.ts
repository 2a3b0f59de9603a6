// Finds one wire a right-angled way among blocks and other wires, by A* on the grid.
// ELK routes only among blocks that it has placed itself, and so cannot follow a drag.
import type { Box, Point } from "../geometry";
import { boundsOf, GRID, grown, overlap } from "./plane";
import { segmentBoxes, tidy, type Anchor } from "./polyline";

/** A wire that is already there. */
export interface Track {
  points: readonly Point[];
  bounds: Box;
  /** The keys of its ports. */
  source: string;
  target: string;
  /** Of the bus that it leaves, if any. */
  slot?: string | null;
}

export interface Trip extends Pick<Track, "source" | "target" | "slot"> {
  from: Anchor;
  to: Anchor;
}

const [BLOCKED, NEAR, FOREIGN, SIBLING, SLOT] = [1, 2, 4, 16, 64];
/** A track's flag for a horizontal stretch, shifted by one for a vertical one. */
const along = (flag: number, heading: number) => flag << (heading & 1);

/** In steps of the grid. */
const COST = {
  shared: 0.8,
  slot: 1.4,
  blocked: 60,
  near: 1,
  merge: 40,
  cross: 5,
  beside: 0.4,
  bend: 5,
  cramped: 3,
  over: 1,
};
const MARGIN = 16 * GRID;
const MOST_CELLS = 300_000;
/** Beyond this many cells, a good way found soon is preferred to the best. */
const FEW_CELLS = 12_000;
const MOST_STEPS = 80_000;

/** East, south, west, north. */
const headingOf = ({ x, y }: Point) => (x ? 1 - x : 2 - y);

class Queue {
  private keys: number[] = [];
  private values: number[] = [];

  push(key: number, value: number): void {
    let at = this.keys.length;
    for (let parent = (at - 1) >> 1; at > 0 && this.key(parent) > key; at = parent, parent = (at - 1) >> 1)
      this.put(at, this.key(parent), this.values[parent]);
    this.put(at, key, value);
  }

  pop(): number | undefined {
    const [least, key = 0, value] = [this.values[0], this.keys.pop(), this.values.pop()];
    if (this.keys.length === 0) return least;
    for (let at = 0; ;) {
      const child = 2 * at + (this.key(2 * at + 2) < this.key(2 * at + 1) ? 2 : 1);
      if (this.key(child) >= key) return (this.put(at, key, value), least);
      this.put(at, this.key(child), this.values[child]);
      at = child;
    }
  }

  private key(at: number): number {
    return at < this.keys.length ? (this.keys[at] ?? Infinity) : Infinity;
  }

  private put(at: number, key: number, value = 0): void {
    this.keys[at] = key;
    this.values[at] = value;
  }
}

/** The part of the grid that is searched, with flags for what lies on each cell. */
class Field {
  readonly columns: number;
  readonly rows: number;
  private readonly flags: Uint8Array;

  constructor(private readonly area: Box) {
    this.columns = area.width / GRID + 1;
    this.rows = area.height / GRID + 1;
    this.flags = new Uint8Array(this.columns * this.rows);
  }

  at(cell: number): number {
    return this.flags[cell] ?? 0;
  }

  cellOf({ x, y }: Point): number {
    return ((y - this.area.y) / GRID) * this.columns + (x - this.area.x) / GRID;
  }

  pointOf(cell: number): Point {
    return { x: this.area.x + (cell % this.columns) * GRID, y: this.area.y + Math.floor(cell / this.columns) * GRID };
  }

  mark(box: Box, flag: number): void {
    const [x, y] = [box.x - this.area.x, box.y - this.area.y];
    const right = Math.min(this.columns - 1, Math.floor((x + box.width) / GRID));
    const bottom = Math.min(this.rows - 1, Math.floor((y + box.height) / GRID));
    for (let row = Math.max(0, Math.ceil(y / GRID)); row <= bottom; row++)
      for (let column = Math.max(0, Math.ceil(x / GRID)); column <= right; column++)
        this.flags[row * this.columns + column] = this.at(row * this.columns + column) | flag;
  }
}

function survey(area: Box, trip: Trip, obstacles: readonly Box[], tracks: readonly Track[]): Field {
  const field = new Field(area);
  for (const box of obstacles) {
    if (!overlap(box, area)) continue;
    field.mark(grown(box, 2), BLOCKED);
    field.mark(grown(box, GRID), NEAR);
  }
  for (const { points, bounds, source, target, slot } of tracks) {
    if (!overlap(bounds, area)) continue;
    // Two wires between the same two ports must both be seen.
    const meets = (source === trip.source) !== (target === trip.target);
    const flag = !meets ? FOREIGN : source === trip.source && slot !== trip.slot ? SLOT : SIBLING;
    for (const box of segmentBoxes(points)) field.mark(box, along(flag, box.width ? 0 : 1));
  }
  return field;
}

function stepCost(field: Field, cell: number, heading: number): number {
  const flags = field.at(cell);
  const aside = heading & 1 ? 1 : field.columns;
  const parallel = along(FOREIGN, heading);
  if (flags & BLOCKED) return COST.blocked;
  if (flags & parallel) return COST.merge;
  // Slots of a bus part early, so that each has a stretch of its own for its name.
  if (flags & along(SLOT, heading)) return COST.slot;
  if (flags & along(SIBLING, heading)) return COST.shared;
  return (
    1 +
    (flags & NEAR ? COST.near : 0) +
    (flags & along(FOREIGN | SLOT, heading + 1) ? COST.cross : 0) +
    ((field.at(cell - aside) | field.at(cell + aside)) & parallel ? COST.beside : 0)
  );
}

/** A state is four times a cell, plus the heading with which it is entered. */
function search(field: Field, { from, to }: Trip): Point[] | null {
  const { columns, rows } = field;
  const [start, goal] = [field.cellOf(from.lead), field.cellOf(to.lead)];
  const [goalColumn, goalRow] = [goal % columns, Math.floor(goal / columns)];
  const middle = ((start % columns) + goalColumn) / 2;
  const startRow = Math.floor(start / columns);
  const inward = headingOf(to.outward) ^ 2;
  // From the end of one row to the start of the next, the lane lies between them.
  const lowestLane = inward === 0 && goalRow > startRow + 11 ? goalRow - 4 : Infinity;
  const haste = columns * rows > FEW_CELLS ? 1.4 : COST.shared;
  const costs = new Float32Array(4 * columns * rows).fill(Infinity);
  const parents = new Int32Array(costs.length);
  const isDone = new Uint8Array(costs.length);
  const queue = new Queue();
  const first = 4 * start + headingOf(from.outward);
  const offsets = [1, columns, -1, -columns];
  costs[first] = 0;

  let state: number | undefined = first;
  for (let steps = 0; state !== undefined && state >> 2 !== goal; state = queue.pop()) {
    if (isDone[state]) continue;
    if (++steps > MOST_STEPS) return null;
    isDone[state] = 1;
    for (let heading = 0; heading < 4; heading++) {
      const cell = (state >> 2) + (offsets[heading] ?? 0);
      const [column, row] = [cell % columns, Math.floor(cell / columns)];
      const isAtRim = column === 0 || row === 0 || column === columns - 1 || row === rows - 1;
      if (isAtRim || heading === ((state & 3) ^ 2) || (cell === goal && heading === (inward ^ 2))) continue;
      let cost = costs[state] ?? 0;
      if (heading !== (state & 3)) cost += COST.bend + (state === first ? COST.cramped : 0);
      if (cell !== goal) cost += stepCost(field, cell, heading);
      else cost += 1 + (heading === inward ? 0 : COST.bend + COST.cramped);
      // Returns run beneath the blocks, and a step up or down stands halfway.
      if (heading === 2 && (row < startRow || row > lowestLane)) cost += COST.over;
      if (heading & 1) cost += Math.abs(column - middle) / columns / 50;
      const next = 4 * cell + heading;
      if (cost >= (costs[next] ?? 0) || isDone[next]) continue;
      costs[next] = cost;
      parents[next] = state;
      queue.push(cost + haste * (Math.abs(column - goalColumn) + Math.abs(row - goalRow)), next);
    }
  }
  if (state === undefined) return null;
  const way: Point[] = [to];
  for (; state !== first; state = parents[state] ?? first) way.push(field.pointOf(state >> 2));
  return tidy([...way, from.lead, from].reverse());
}

/** Null if the way is too long to search. */
export function route(trip: Trip, obstacles: readonly Box[], tracks: readonly Track[]): Point[] | null {
  const { from, to } = trip;
  const gap = (to.x - from.x) * from.outward.x;
  if (from.y === to.y && from.outward.x === -to.outward.x && gap > 0 && gap <= 4 * GRID) return tidy([from, to]);
  const area = grown(boundsOf([from.lead, to.lead]), MARGIN);
  if (area.width * area.height > MOST_CELLS * GRID * GRID) return null;
  return search(survey(area, trip, obstacles, tracks), trip);
}
