// Breaks a layout that is too wide to read into rows, like lines of text, where few wires cross.
import type { Box, Point } from "../geometry";
import type { Places } from "./parts";
import type { Plan } from "./plan";
import { boundsOf, plus, snapped } from "./plane";

/** What the diagram should fit in at full size. */
export const PAGE = { width: 1000, height: 480 };
/** Rows are harder to follow, so they must show the diagram this much larger. */
const LEAST_GAIN = 1.3;
const ROW_GAP = 50;
const LANE = 20;
const MOST_LANES = 10;
/** Of a gap where a row may end, unless the layout is so wide that any will do. */
const MOST_CROSSINGS = 4;

interface Column extends Box {
  names: string[];
  /** The wires that pass the gap to its left. */
  crossings: number;
}

function columnsOf({ figures, links }: Plan, places: Places): Column[] {
  const boxes = [...figures.values()].map(({ name, extent }) => ({
    name,
    ...plus(extent, places.get(name) ?? { x: 0, y: 0 }),
  }));
  const columns: Column[] = [];
  const columnOf = new Map<string, number>();
  for (const box of boxes.sort((a, b) => a.x - b.x)) {
    const last = columns.at(-1);
    if (last && box.x < last.x + last.width) Object.assign(last, boundsOf([last, box])).names.push(box.name);
    else columns.push({ ...boundsOf([box]), names: [box.name], crossings: 0 });
    columnOf.set(box.name, columns.length - 1);
  }
  for (const { from, to } of links.values()) {
    const ends = [columnOf.get(from.block) ?? 0, columnOf.get(to.block) ?? 0];
    for (const column of columns.slice(Math.min(...ends) + 1, Math.max(...ends) + 1)) column.crossings++;
  }
  return columns;
}

function inRows(columns: readonly Column[], width: number, places: Places): { places: Places; scale: number } {
  const crossings = boundsOf(columns).width > 4 * PAGE.width ? Infinity : MOST_CROSSINGS;
  const rows: Column[][] = [];
  for (const column of columns) {
    const row = rows.at(-1);
    const isFull = column.x + column.width / 2 - (row?.[0]?.x ?? 0) > width && column.crossings <= crossings;
    if (row && !isFull) row.push(column);
    else rows.push([column]);
  }
  const moved = new Map<string, Point>();
  let [right, bottom] = [0, 0];
  for (const row of rows) {
    const bounds = boundsOf(row);
    const top = bottom && bottom + ROW_GAP + LANE * Math.min((row[0]?.crossings ?? 1) - 1, MOST_LANES);
    const shift = snapped({ x: -bounds.x, y: top - bounds.y });
    for (const name of row.flatMap(({ names }) => names)) moved.set(name, plus(places.get(name) ?? shift, shift));
    [right, bottom] = [Math.max(right, bounds.width), top + bounds.height];
  }
  return { places: moved, scale: Math.min(1, PAGE.width / right, PAGE.height / bottom) };
}

export function fold(plan: Plan, places: Places): Places {
  const columns = columnsOf(plan, places);
  const { width } = boundsOf(columns);
  let best = inRows(columns, Infinity, places);
  let needed = best.scale * LEAST_GAIN;
  for (let rows = 2; rows <= columns.length / 2; rows++) {
    const tried = inRows(columns, width / rows, places);
    if (tried.scale >= needed) [best, needed] = [tried, tried.scale * 1.03];
  }
  return best.places;
}
