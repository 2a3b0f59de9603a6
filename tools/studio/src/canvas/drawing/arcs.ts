// Gives each transition a curve, and its words a place, clear of the states and of each other.
import type { Box, Point } from "../geometry";
import { arcBetween, LOOP_REACH, loopAt } from "./curves";
import { LINE, textWidth } from "./figure";
import type { Label } from "./labels";
import type { Part } from "./parts";
import type { Link } from "./plan";
import { boundsOf, distance, grown, leftOf, minus, plus, scaled } from "./plane";
import { segmentsOf } from "./polyline";

export interface Arc {
  points: Point[];
  labels: Label[];
  /** How much it is in the way of others, and out of its own. */
  cost: number;
}

/** A curve that may be taken, with the sides on which its words may stand: 1 is its left. */
interface Way {
  points: () => Point[];
  sides: number[];
  cost: number;
}

const CELL = 6;
const MOST_STEPS = 12;
/** Of each cell that a curve or its words would share with what is there. */
const COST = {
  curves: { state: 80, words: 25, curve: 4 },
  words: { state: 40, words: 40, curve: 20 },
};
const PARALLEL_BOW = 56;
const DETOURS = [0, 24, -24, 52, -52, 84, -84, 120, -120, 170, -170];
/** In eighths of a turn from the right, clockwise; the top comes first. */
const LOOP_SIDES = [6, 2, 0, 7, 1, 5, 3, 4];
const LOOP_REACHES = [LOOP_REACH, 150];
const WORD_SHARES = [0.5, 0.36, 0.64];
const GAP = 4;
/** More transitions than this from one state to another, or to itself, share an arrow. */
const MOST_APART = 2;
/** With more transitions than this, each takes its first choice. */
const MOST_SEARCHED = 200;

const keyOf = (column: number, row: number) => column * 65_537 + row;

function cellsOfBox({ x, y, width, height }: Box): number[] {
  const cells = [];
  for (let column = Math.floor(x / CELL); column * CELL < x + width; column++)
    for (let row = Math.floor(y / CELL); row * CELL < y + height; row++) cells.push(keyOf(column, row));
  return cells;
}

/** Those within `margin` of it. */
function cellsOfCurve(points: readonly Point[], margin: number): Set<number> {
  const cells = new Set<number>();
  for (const [start, end] of segmentsOf(points)) {
    const steps = Math.min(MOST_STEPS, Math.ceil(distance(start, end) / CELL) || 1);
    for (let step = 0; step <= steps; step++) {
      const at = plus(start, scaled(minus(end, start), step / steps));
      for (const cell of cellsOfBox(grown({ ...at, width: 0, height: 0 }, margin))) cells.add(cell);
    }
  }
  return cells;
}

/** What each cell of the plane costs a curve, and words. */
class Crowding {
  private readonly costs = { curves: new Map<number, number>(), words: new Map<number, number>() };

  mark(cells: Iterable<number>, what: keyof typeof COST.curves, sign = 1): void {
    for (const cell of cells)
      for (const layer of ["curves", "words"] as const)
        this.costs[layer].set(cell, (this.costs[layer].get(cell) ?? 0) + sign * COST[layer][what]);
  }

  markArc({ points, labels }: Arc, sign: number): void {
    this.mark(cellsOfCurve(points, 3), "curve", sign);
    for (const label of labels) this.mark(cellsOfBox(grown(label, 2)), "words", sign);
  }

  costOf(cells: Iterable<number>, layer: keyof typeof COST): number {
    let sum = 0;
    for (const cell of cells) sum += this.costs[layer].get(cell) ?? 0;
    return sum;
  }
}

export const widthOfWords = (words: readonly string[]): number =>
  Math.max(0, ...words.map((line) => textWidth(line, 11)));

function wordsBeside(words: readonly string[], points: readonly Point[], share: number, side: number): Label[] {
  const index = Math.round(share * (points.length - 1));
  const at = points[index] ?? { x: 0, y: 0 };
  const outward = scaled(leftOf(points[index - 1] ?? at, points[index + 1] ?? at), side);
  const [width, height] = [widthOfWords(words), words.length * LINE];
  // Beside a slanting curve they touch it with a corner, and otherwise with the middle of an edge.
  const lean = (part: number) => Math.max(-1, Math.min(1, 3 * part));
  const centre = plus(plus(at, scaled(outward, GAP)), {
    x: (lean(outward.x) * width) / 2,
    y: (lean(outward.y) * height) / 2,
  });
  return words.map((text, line) => {
    const own = textWidth(text, 11);
    return { text, x: centre.x - own / 2, y: centre.y - height / 2 + line * LINE, width: own, height: LINE };
  });
}

const loopsOf = (state: Box): Way[] =>
  LOOP_REACHES.flatMap((reach, size) =>
    LOOP_SIDES.map((side, choice) => ({
      points: () => loopAt(state, (side * Math.PI) / 4, reach),
      sides: [1],
      cost: 6 * choice + 120 * size,
    })),
  );

function waysBetween(from: Box, to: Box, usualBow: number): Way[] {
  const upper = to.x < from.x ? -1 : 1;
  return DETOURS.map((detour) => ({
    points: () => arcBetween(from, to, usualBow + detour),
    sides: usualBow + detour === 0 ? [upper, -upper] : [Math.sign(usualBow + detour)],
    cost: Math.abs(detour),
  }));
}

function groupsOf(links: Iterable<Link>, kindOf: (link: Link) => unknown): Link[][] {
  const groups = new Map<unknown, Link[]>();
  for (const link of links) if (!groups.get(kindOf(link))?.push(link)) groups.set(kindOf(link), [link]);
  return [...groups.values()];
}

/** The transitions between two states fan out evenly, each direction on its own left. */
function usualBows(links: readonly Link[]): Map<Link, number> {
  const isForward = ({ from, to }: Link) => from.block < to.block;
  const sorted = links.toSorted((a, b) => Number(isForward(a)) - Number(isForward(b)));
  const pairs = groupsOf(sorted, ({ from, to }) => [from.block, to.block].sort().join("\n"));
  const fanned = (link: Link, index: number, { length }: Link[]): [Link, number] => [
    link,
    (isForward(link) ? 1 : -1) * (index - (length - 1) / 2) * PARALLEL_BOW,
  ];
  return new Map(pairs.flatMap((pair) => pair.map(fanned)));
}

function bestOf(ways: readonly Way[], { words, from, to }: Link, crowding: Crowding, ends: Set<number>): Arc {
  let best: Arc = { points: [], labels: [], cost: Infinity };
  for (const way of ways) {
    if (way.cost >= best.cost) continue;
    const points = way.points();
    const cells = [...cellsOfCurve(points, 0.5)];
    const ownRims = COST.curves.state * cells.filter((cell) => ends.has(cell)).length;
    const ofCurve = way.cost + crowding.costOf(cells, "curves") - ownRims;
    for (const [choice, share] of (from.block === to.block ? [0.5] : WORD_SHARES).entries())
      for (const [turn, side] of way.sides.entries()) {
        const base = ofCurve + 10 * choice + 4 * turn;
        if (base >= best.cost) continue;
        const labels = wordsBeside(words, points, share, side);
        const cost = base + crowding.costOf(labels.flatMap(cellsOfBox), "words");
        if (cost < best.cost) best = { points, labels, cost };
      }
  }
  return best;
}

/** Each takes the best of what the others have left, and then chooses once more. */
function ownArcs(all: readonly Link[], parts: ReadonlyMap<string, Part>): Map<Link, Arc> {
  const boxOf = (name: string) => parts.get(name)?.boxes[0] ?? boundsOf([]);
  const span = ({ from, to }: Link) => distance(boxOf(from.block), boxOf(to.block)) || Number.MAX_VALUE;
  const links = all.toSorted((a, b) => span(a) - span(b));
  const isSearched = links.length <= MOST_SEARCHED;
  const [bows, crowding, arcs] = [usualBows(links), new Crowding(), new Map<Link, Arc>()];
  const roomOf = (box: Box) => cellsOfBox(grown(box, GAP));
  for (const { boxes } of isSearched ? parts.values() : [])
    for (const box of boxes) crowding.mark(roomOf(box), "state");
  for (const link of isSearched ? [...links, ...links] : links) {
    const [from, to, before] = [boxOf(link.from.block), boxOf(link.to.block), arcs.get(link)];
    if (before) crowding.markArc(before, -1);
    const ways = from === to ? loopsOf(from) : waysBetween(from, to, bows.get(link) ?? 0);
    const ends = new Set(isSearched ? [...roomOf(from), ...roomOf(to)] : []);
    const arc = bestOf(ways, link, crowding, ends);
    if (isSearched) crowding.markArc(arc, 1);
    arcs.set(link, arc);
  }
  return arcs;
}

/** Transitions that share an arrow have a line each of its words. */
export function arcsOf(links: Iterable<Link>, parts: ReadonlyMap<string, Part>): Map<Link, Arc> {
  const bundles = groupsOf(links, ({ from, to }) => `${from.block}\n${to.block}`).flatMap((alike) =>
    groupsOf(alike, (link) => (alike.length > MOST_APART ? link.isSignal : link)),
  );
  const members = new Map<Link, Link[]>();
  for (const [first, ...rest] of bundles) {
    if (!first) continue;
    const words = [first, ...rest].map((link) => link.words.join(" "));
    members.set(rest.length > 0 ? { ...first, words } : first, [first, ...rest]);
  }
  const arcs = new Map<Link, Arc>();
  for (const [shared, arc] of ownArcs([...members.keys()], parts))
    members.get(shared)?.forEach((link, line, { length }) => {
      const labels = length > 1 ? arc.labels.slice(line, line + 1) : arc.labels;
      arcs.set(link, { ...arc, labels, cost: arc.cost / length });
    });
  return arcs;
}
