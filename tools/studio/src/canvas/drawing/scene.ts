// A whole diagram: parts at their places, and wires routed and named. A change redoes only what it touches.
import type { Box, Point } from "../geometry";
import { arcsOf } from "./arcs";
import { LABEL_REACH, placeLabel, type Label } from "./labels";
import { anchorOf, partsOf, type Part, type Places } from "./parts";
import { pinOf, type Link, type Plan } from "./plan";
import { boundsOf, distance, GRID, grown, isAt, minus, overlap, plus } from "./plane";
import { plainRoute, segmentBoxes, stubOf, throughBends, type Anchor } from "./polyline";
import { route, type Track, type Trip } from "./route";

export interface Line extends Track, Trip {
  link: Link;
  /** As stored; the wire has them only if they still fit. */
  bends: readonly Point[] | undefined;
  labels: Label[];
  /** There was no time to search a way for it; the next scene will. */
  isRough: boolean;
}

export interface Scene {
  parts: ReadonlyMap<string, Part>;
  lines: ReadonlyMap<string, Line>;
}

export type Bends = ReadonlyMap<string, readonly Point[]>;
type Job = Trip & Pick<Line, "link" | "bends">;

export const NO_SCENE: Scene = { parts: new Map(), lines: new Map() };

const lineOf = (job: Job, points: readonly Point[], isRough = false): Line => ({
  ...job,
  points,
  bounds: boundsOf(points),
  labels: [],
  isRough,
});

function jobOf(link: Link, parts: Scene["parts"], bends: Bends): Job | null {
  const [start, end] = [parts.get(link.from.block), parts.get(link.to.block)];
  const [output, input] = [pinOf(start?.figure, link.from.port, false), pinOf(end?.figure, link.to.port, true)];
  if (!start || !end || !output || !input) return null;
  const [from, to] = [anchorOf(start, output, end.at), anchorOf(end, input, start.at)];
  // A router's port has two sides.
  const [source, target] = [`${link.from.key} ${from.outward.x}`, `${link.to.key} ${to.outward.x}`];
  return { link, from, to, source, target, slot: link.from.slot, bends: bends.get(link.id) };
}

/** The old line if it still holds, moved along if both its ends have moved alike. */
function carriedOver(old: Line | undefined, job: Job): Line | null {
  if (!old || old.isRough || old.link !== job.link || old.source !== job.source || old.target !== job.target)
    return null;
  const shift = minus(job.from, old.from);
  const follows = (before: Point | undefined, now: Point) => before && isAt(plus(before, shift), now);
  if (!follows(old.to, job.to) || old.bends?.length !== job.bends?.length) return null;
  if (job.bends?.some((bend, index) => !follows(old.bends?.[index], bend))) return null;
  if (shift.x === 0 && shift.y === 0) return old;
  const points = old.points.map((point) => plus(point, shift));
  return { ...lineOf(job, points), labels: old.labels.map((label) => plus(label, shift)) };
}

const touches = (line: Line, boxes: readonly Box[]): boolean =>
  boxes.some((box) => overlap(box, line.bounds) && segmentBoxes(line.points).some((part) => overlap(part, box)));

/** Whether a block has come into a line's way, or has left the place that the line went round. */
function disturbance(parts: Scene["parts"], before: Scene["parts"]): (line: Line, old: Line) => boolean {
  const all = [...parts];
  const come = all.filter(([name, part]) => before.get(name) !== part);
  const left = [...before].filter(([name, part]) => parts.get(name) !== part).map(([, part]) => grown(part.extent, 30));
  return (line, old) => {
    const shift = minus(line.from, old.from);
    const isAlong = ([name, { figure, at }]: [string, Part]) => {
      const was = before.get(name);
      return was?.figure === figure && isAt(plus(was.at, shift), at);
    };
    if (line === old && line.points.length > 2 && touches(line, left)) return true;
    const others = line === old ? come : all;
    return others.some(
      (entry) =>
        overlap(entry[1].extent, line.bounds) &&
        !isAlong(entry) &&
        touches(
          line,
          [line.link.from.block, line.link.to.block].includes(entry[0]) ? entry[1].boxes.slice(1) : entry[1].boxes,
        ),
    );
  };
}

/** Keeps the way to a port free until its wire has its turn. */
function reservation({ source, target }: Job, anchor: Anchor): Track {
  const points = [anchor, stubOf(anchor)];
  return { points, bounds: boundsOf(points), source, target };
}

/** The main flow gets the straight ways, and inner loops lie inside outer ones. */
const rank = ({ link, from, to }: Job): number =>
  (to.x < from.x || link.isSignal ? 1e6 : 0) + Math.abs(from.y - to.y) * 3 + distance(from, to);

function layAll(jobs: Job[], lines: Map<string, Line>, obstacles: readonly Box[], deadline: number): void {
  const reserved = jobs.flatMap((job) => [reservation(job, job.from), reservation(job, job.to)]);
  let tracks: Track[] = [...lines.values(), ...reserved];
  jobs.sort((a, b) => rank(a) - rank(b));
  for (const [index, job] of jobs.entries()) {
    const isRough = index > 0 && performance.now() > deadline;
    if (!isRough)
      tracks = tracks.filter((track) => "link" in track || track.source !== job.source || track.target !== job.target);
    const line = lineOf(job, (!isRough && route(job, obstacles, tracks)) || plainRoute(job.from, job.to), isRough);
    lines.set(job.link.id, line);
    tracks.push(line);
  }
}

/** Names the new lines, and again those that meet them at a port or whose names they cross. */
function labelAll(fresh: readonly Line[], lines: Map<string, Line>, obstacles: readonly Box[]): void {
  const ports = new Set(fresh.flatMap(({ source, target }) => [source, target]));
  const due = [...lines.values()].filter(
    ({ link, source, target, labels, isRough }) =>
      !isRough &&
      (link.from.label ?? link.to.label) !== null &&
      (ports.has(source) || ports.has(target) || (labels.length > 0 && fresh.some((line) => touches(line, labels)))),
  );
  for (const line of due) lines.set(line.link.id, { ...line, labels: [] });
  for (const line of due) {
    const labels: Label[] = [];
    for (const end of ["from", "to"] as const) {
      const text = line.link[end].label;
      if (text === null) continue;
      const area = grown(boundsOf([line[end]]), LABEL_REACH + 10 * GRID);
      const near = [...lines.values()].filter(({ bounds }) => overlap(bounds, area));
      const port = end === "from" ? "source" : "target";
      const siblings = near.filter((other) => other.link !== line.link && other[port] === line[port]);
      const shared = siblings
        .filter((other) => other.link[end].label !== text)
        .flatMap(({ points }) => segmentBoxes(points));
      const others = near.flatMap((other) => [...segmentBoxes(other.points), ...other.labels]);
      const taken = [...obstacles, ...others, ...labels].filter((box) => overlap(box, area));
      if (siblings.some((other) => other.labels.some((label) => label.text === text))) continue;
      labels.push(...placeLabel(text, end === "from" ? line.points : line.points.toReversed(), { taken, shared }));
    }
    lines.set(line.link.id, { ...line, labels });
  }
}

function transitionsOf({ links }: Plan, parts: Scene["parts"]): Scene["lines"] {
  const arcs = arcsOf(links.values(), parts);
  const lines = new Map<string, Line>();
  for (const link of links.values()) {
    const [job, arc] = [jobOf(link, parts, new Map()), arcs.get(link)];
    if (!job || !arc) continue;
    const [from, to] = [
      { ...job.from, ...arc.points[0] },
      { ...job.to, ...arc.points.at(-1) },
    ];
    lines.set(link.id, { ...lineOf({ ...job, from, to }, arc.points), labels: arc.labels });
  }
  return lines;
}

/** Whatever has not changed is the same object as in `before`. Routing stops after `milliseconds`. */
export function sceneOf(plan: Plan, places: Places, bends: Bends, before = NO_SCENE, milliseconds = Infinity): Scene {
  const parts = partsOf(plan, places, before.parts);
  if (plan.isMachine) return { parts, lines: transitionsOf(plan, parts) };
  const isDisturbed = disturbance(parts, before.parts);
  const lines = new Map<string, Line>();
  const [jobs, fresh]: [Job[], string[]] = [[], []];
  for (const link of plan.links.values()) {
    const [job, old] = [jobOf(link, parts, bends), before.lines.get(link.id)];
    if (!job) continue;
    const carried = carriedOver(old, job);
    if (old && carried && (job.bends || !isDisturbed(carried, old))) {
      lines.set(link.id, carried);
      continue;
    }
    const bent = job.bends && throughBends(job.from, job.bends, job.to);
    if (bent) lines.set(link.id, lineOf(job, bent));
    else jobs.push(job);
    fresh.push(link.id);
  }
  if (fresh.length > 0) {
    const obstacles = [...parts.values()].flatMap(({ boxes }) => boxes);
    layAll(jobs, lines, obstacles, performance.now() + milliseconds);
    const laid = fresh.flatMap((id) => lines.get(id) ?? []).filter(({ isRough }) => !isRough);
    labelAll(laid, lines, obstacles);
  }
  // In the order of the text, which is that of the Tab key.
  const ordered = [...plan.links.keys()].flatMap((id) => lines.get(id) ?? []);
  return { parts, lines: new Map(ordered.map((line) => [line.link.id, line])) };
}

export const extentOf = ({ parts, lines }: Scene): Box =>
  boundsOf([
    ...[...parts.values()].map(({ extent }) => extent),
    ...[...lines.values()].flatMap(({ bounds, labels }) => [bounds, ...labels]),
  ]);
