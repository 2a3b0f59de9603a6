// Gives a film's moves their time on the screen. A move takes no simulated time, so the clock stands while jobs travel.
import type { Sheet } from "../engine/outline";
import type { Film, FilmEnd, JobState, Move } from "./film";
import { changesOf, type Sign, timeSigns } from "./signs";

/** The job is the `rank`th, from 0, of `count` in that state. */
export interface Place {
  /** The name in the sheet. */
  block: string;
  state: JobState;
  rank: number;
  count: number;
}

/** Times on the screen are in seconds at normal speed. */
export interface Cue {
  move: Move;
  /** The same job's cue before this one. */
  previous: Cue | null;
  from: Place | null;
  to: Place | null;
  /** The id in the sheet. */
  wire: string | null;
  /** Orders the jobs that are in one state in one block. */
  turn: number;
  start: number;
  end: number;
}

/** All that happens in one instant. */
export interface Step {
  time: number;
  cues: Cue[];
  signs: Sign[];
  start: number;
  end: number;
}

export interface Timeline {
  film: Film;
  sheet: Sheet;
  /** Of the sheet. */
  path: string;
  /** In order of their start. */
  cues: Cue[];
  signs: Sign[];
  /** The first is the state at the film's start, and takes no time. */
  steps: Step[];
  length: number;
}

const DURATIONS = { present: 0, created: 0.12, sent: 0.55, shifted: 0.3, dropped: 0.35, ended: 0.2 };
const FALL = 0.45;
const LONGEST_STEP = 5;
const PAUSE = { least: 0.02, usual: 0.35, most: 2.5 };

export const lineOf = ({ block, state }: Place): string => `${state} ${block}`;

function wireIds(film: Film, sheet: Sheet, names: ReadonlyMap<string, string>): (string | null)[] {
  const ids = new Map(
    sheet.wires.map(({ id, from, to }) => [[from.block, from.port, to.block, to.port].join("\n"), id]),
  );
  const spelt = ({ block, port }: FilmEnd) => (block === null ? [port, null] : [names.get(block), port]);
  return film.wires.map(({ from, to }) => ids.get([...spelt(from), ...spelt(to)].join("\n")) ?? null);
}

/**
 * By move: the number of the move that takes a waiting job on. Jobs stand in that order, so that one of high priority
 * is seen to go to the front. Null for one that is dropped, which keeps its place.
 */
function turnsOf(moves: readonly Move[]): (number | null)[] {
  const turns = moves.map((): number | null => moves.length);
  const waiting = new Map<number, number>();
  moves.forEach(({ job, move, state }, index) => {
    const since = waiting.get(job);
    if (since !== undefined) turns[since] = move === "dropped" ? null : index;
    if (state === "waiting") waiting.set(job, index);
    else waiting.delete(job);
  });
  return turns;
}

function cuesOf(film: Film, sheet: Sheet): Cue[] {
  const names = new Map(sheet.blocks.flatMap(({ name, paths }) => paths.map((path) => [path, name])));
  const [wires, turns] = [wireIds(film, sheet, names), turnsOf(film.moves)];
  const lines = new Map<string, Cue[]>();
  const latest = new Map<number, Cue>();

  function leave(cue: Cue): Place | null {
    if (!cue.to || cue.move.state === "passing") return cue.to;
    const line = lines.get(lineOf(cue.to)) ?? [];
    const place = { ...cue.to, rank: line.indexOf(cue), count: line.length };
    line.splice(place.rank, 1);
    return place;
  }

  function join(cue: Cue, turn: number | null): Place | null {
    const { block, state, move } = cue.move;
    if (block === null || state === null) return null;
    if (state === "passing" && (move === "dropped" || move === "shifted")) return cue.from;
    const place = { block: names.get(block) ?? block, state, rank: 0, count: 1 };
    if (state === "passing") return place;
    const line = lines.get(lineOf(place)) ?? [];
    lines.set(lineOf(place), line);
    cue.turn = turn ?? line.at(-1)?.turn ?? 0;
    const rank = line.findLastIndex((other) => other.turn <= cue.turn) + 1;
    line.splice(rank, 0, cue);
    return { ...place, rank, count: line.length };
  }

  return film.moves.map((move, index) => {
    const previous = latest.get(move.job) ?? null;
    const wire = move.wire === null ? null : (wires[move.wire] ?? null);
    const cue: Cue = { move, previous, from: previous && leave(previous), to: null, wire, turn: 0, start: 0, end: 0 };
    cue.to = join(cue, turns[index] ?? null);
    latest.set(move.job, cue);
    return cue;
  });
}

export const isFalling = ({ move, previous }: Cue): boolean =>
  move.move === "ended" && previous?.move.move === "dropped";

function durationOf(cue: Cue): number {
  if (cue.move.move === "shifted" && cue.move.state === "passing") return 0;
  return isFalling(cue) ? FALL : DURATIONS[cue.move.move];
}

/** Moves start in their order, each when its job is free. What a block creates waits for what is on its way there. */
function timeStep(time: number, cues: Cue[], start: number): Omit<Step, "signs"> {
  const arrivals = new Map<string | null, number>();
  let [begun, end] = [start, start];
  for (const cue of cues) {
    const cause = cue.move.move === "created" ? arrivals.get(cue.move.block) : cue.previous?.end;
    cue.start = begun = Math.max(begun, cause ?? start);
    cue.end = cue.start + durationOf(cue);
    if (cue.move.move === "sent") arrivals.set(cue.move.block, cue.end);
    end = Math.max(end, cue.end);
  }
  const haste = Math.max(1, (end - start) / LONGEST_STEP);
  const hastened = (moment: number) => start + (moment - start) / haste;
  for (const cue of cues) [cue.start, cue.end] = [hastened(cue.start), hastened(cue.end)];
  return { time, cues, start, end: hastened(end) };
}

export function timelineOf(film: Film, sheet: Sheet): Timeline {
  const cues = cuesOf(film, sheet);
  const instants = new Map<number, Cue[]>();
  for (const cue of cues.filter(({ move }) => move.move !== "present"))
    if (!instants.get(cue.move.time)?.push(cue)) instants.set(cue.move.time, [cue]);
  const changes = changesOf(film);
  const times = [...new Set([...instants.keys(), ...changes.instants.keys()])].sort((a, b) => a - b);
  const meanGap = ((times.at(-1) ?? 0) - film.from) / times.length || 1;
  let last: Step = { time: film.from, cues: [], signs: changes.present, start: 0, end: 0 };
  const steps = [last];
  for (const time of times) {
    const pause = Math.min(PAUSE.most, PAUSE.least + (PAUSE.usual * (time - last.time)) / meanGap);
    const step = timeStep(time, instants.get(time) ?? [], last.end + pause);
    const signs = timeSigns(changes.instants.get(time) ?? [], step.cues, step.start, sheet.path);
    steps.push((last = { ...step, signs, end: signs.reduce((end, sign) => Math.max(end, sign.end), step.end) }));
  }
  const signs = steps.flatMap((step) => step.signs).sort((a, b) => a.start - b.start);
  return { film, sheet, path: sheet.path, cues, signs, steps, length: last.end };
}

/** How many of them have started by then. */
export function startedBy(items: readonly { start: number }[], position: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.start ?? Infinity) <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const stepAt = ({ steps }: Timeline, position: number): Step | undefined =>
  steps[startedBy(steps, position) - 1];

/** The simulated time. */
export function clockAt({ steps }: Timeline, position: number): number {
  const count = startedBy(steps, position);
  const [last, next] = [steps[count - 1], steps[count]];
  if (!last || !next || position <= last.end) return last?.time ?? 0;
  return last.time + ((next.time - last.time) * (position - last.end)) / (next.start - last.end);
}

/** Each job's latest cue among the first so many, in order of turn. One cue for a job is one place for it. */
export function castOf({ cues }: Timeline, count: number): Cue[] {
  const latest = new Map<number, Cue>();
  for (const cue of cues.slice(0, count)) {
    latest.delete(cue.move.job);
    latest.set(cue.move.job, cue);
  }
  const now = cues[count - 1]?.start ?? 0;
  const cast = [...latest.values()].filter(({ to, end }) => to !== null || end > now);
  return cast.sort((one, other) => one.turn - other.turn);
}
