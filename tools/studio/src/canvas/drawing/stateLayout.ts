// Places a machine's states: in a row, a ring or a grid, whichever leaves its transitions the clearest.
import type { Point } from "../geometry";
import { arcsOf, widthOfWords } from "./arcs";
import { PAGE } from "./fold";
import { partsOf, type Places } from "./parts";
import type { Plan } from "./plan";
import { boundsOf, distance, heading, snapped } from "./plane";

/** With more states or transitions, there is one plain grid. */
const MOST_COMPARED = { states: 24, transitions: 60 };
const ROW_PITCH = 150;
const SPREADS = [1, 1.3, 1.7];
/** Of having to halve the zoom, in the units of an arc's cost. */
const COST_OF_SHRINKING = 500;

/** As a walk from the start meets them. */
function walked({ figures, links }: Plan): string[] {
  const goals = new Map([...figures.keys()].map((name): [string, string[]] => [name, []]));
  for (const { from, to } of links.values()) goals.get(from.block)?.unshift(to.block);
  const starts = [...figures.values()].filter(({ isStart }) => isStart).map(({ name }) => name);
  const [seen, stack] = [new Set<string>(), [...starts, ...figures.keys()].reverse()];
  for (let name = stack.pop(); name !== undefined; name = stack.pop())
    if (seen.size < seen.add(name).size) stack.push(...(goals.get(name) ?? []));
  return [...seen];
}

// Seats are in steps between neighbours, and the first is on the left.

/** Every other row runs back. */
function grid(count: number, rows: number): Point[] {
  const columns = Math.ceil(count / rows);
  return Array.from({ length: count }, (_, index) => {
    const [y, x] = [Math.floor(index / columns), index % columns];
    return { x: y % 2 ? columns - 1 - x : x, y };
  });
}

function ring(count: number): Point[] {
  const [radius, step] = [0.55 / Math.sin(Math.PI / count), (2 * Math.PI) / count];
  const first = count === 3 ? Math.PI + step / 4 : Math.PI;
  return Array.from({ length: count }, (_, index) => {
    const { x, y } = heading(first + index * step);
    return { x: radius * x, y: radius * y };
  });
}

/** States swap seats for as long as that shortens the transitions. The start keeps its own. */
function seated({ links }: Plan, order: readonly string[], seats: readonly Point[]): Map<string, Point> {
  const nowhere = { x: 0, y: 0 };
  const places = new Map(order.map((name, index) => [name, seats[index] ?? nowhere]));
  const at = (name: string) => places.get(name) ?? nowhere;
  const strain = () =>
    [...links.values()].reduce((sum, { from, to }) => sum + distance(at(from.block), at(to.block)) ** 2, 0);
  const swap = (one: string, other: string, seat = at(one)) => places.set(one, at(other)).set(other, seat);
  const movable = order.length > MOST_COMPARED.states ? [] : order.slice(1);
  for (let least = strain(), before = Infinity; least < before;) {
    before = least;
    for (const [index, one] of movable.entries())
      for (const other of movable.slice(0, index)) {
        swap(one, other);
        if (strain() < least - 1e-6) least = strain();
        else swap(one, other);
      }
  }
  return places;
}

function costOf(plan: Plan, places: Places): number {
  const parts = partsOf(plan, places);
  const arcs = [...arcsOf(plan.links.values(), parts).values()];
  const { width, height } = boundsOf([
    ...[...parts.values()].map(({ extent }) => extent),
    ...arcs.flatMap(({ points, labels }) => [...points, ...labels]),
  ]);
  const size = Math.max(width / PAGE.width, height / PAGE.height, 0.7);
  return arcs.reduce((sum, { cost }) => sum + cost, COST_OF_SHRINKING * Math.log2(size));
}

export function layOutStates(plan: Plan): Places {
  const order = walked(plan);
  const count = order.length;
  const between = [...plan.links.values()].filter(({ from, to }) => from.block !== to.block);
  const widest = (widths: number[]) => widths.reduce((a, b) => Math.max(a, b), 60);
  const pitch =
    widest([...plan.figures.values()].map(({ shape }) => shape.width)) +
    widest(between.map(({ words }) => widthOfWords(words))) +
    40;
  const spread = (seats: Places, factor: number): Places =>
    new Map(
      [...seats].map(([name, { x, y }]) => [name, snapped({ x: x * pitch * factor, y: y * ROW_PITCH * factor })]),
    );
  const square = Math.ceil(Math.sqrt(count));
  if (count > MOST_COMPARED.states || plan.links.size > MOST_COMPARED.transitions)
    return spread(seated(plan, order, grid(count, square)), 1.3);
  const grids = Array.from({ length: square }, (_, index) => grid(count, index + 1));
  const candidates = [...(count > 2 ? [ring(count)] : []), ...grids]
    .map((seats) => seated(plan, order, seats))
    .flatMap((seats) => SPREADS.map((factor) => spread(seats, factor)))
    .map((places) => ({ places, cost: costOf(plan, places) }));
  return candidates.sort((a, b) => a.cost - b.cost)[0]?.places ?? new Map();
}
