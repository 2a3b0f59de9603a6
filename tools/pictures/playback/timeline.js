// Gives a film's moves their time on the screen. A move takes no simulated time, so the clock stands while jobs travel.
/** @import { Film, FilmEnd, Move } from "./film" */
/** @import { Cue, FilmSheet, Place, Step, Timeline } from "./types" */
import { changesOf, timeSigns } from "./signs.js";

const DURATIONS = { present: 0, created: 0.12, sent: 0.55, shifted: 0.3, dropped: 0.35, ended: 0.2 };
const FALL = 0.45;
const LONGEST_STEP = 5;
const PAUSE = { least: 0.02, usual: 0.35, most: 2.5 };

/** @param {Place} place */
export const lineOf = ({ block, state }) => `${state} ${block}`;

/**
 * @param {Film} film
 * @param {FilmSheet} sheet
 * @param {ReadonlyMap<string, string>} names
 */
function wireIds(film, sheet, names) {
  const ids = new Map(
    sheet.wires.map(({ id, from, to }) => [[from.block, from.port, to.block, to.port].join("\n"), id]),
  );
  /** @param {FilmEnd} end */
  const spelt = ({ block, port }) => (block === null ? [port, null] : [names.get(block), port]);
  return film.wires.map(({ from, to }) => ids.get([...spelt(from), ...spelt(to)].join("\n")) ?? null);
}

/**
 * By move: the number of the move that takes a waiting job on. Jobs stand in that order, so that one of high priority
 * is seen to go to the front. Null for one that is dropped, which keeps its place.
 * @param {readonly Move[]} moves
 */
function turnsOf(moves) {
  /** @type {(number | null)[]} */
  const turns = moves.map(() => moves.length);
  /** @type {Map<number, number>} */
  const waiting = new Map();
  moves.forEach(({ job, move, state }, index) => {
    const since = waiting.get(job);
    if (since !== undefined) turns[since] = move === "dropped" ? null : index;
    if (state === "waiting") waiting.set(job, index);
    else waiting.delete(job);
  });
  return turns;
}

/**
 * @param {Film} film
 * @param {FilmSheet} sheet
 */
function cuesOf(film, sheet) {
  const names = new Map(sheet.blocks.flatMap(({ name, paths }) => paths.map((path) => [path, name])));
  const [wires, turns] = [wireIds(film, sheet, names), turnsOf(film.moves)];
  /** @type {Map<string, Cue[]>} */
  const lines = new Map();
  /** @type {Map<number, Cue>} */
  const latest = new Map();

  /** @param {Cue} cue */
  function leave(cue) {
    if (!cue.to || cue.move.state === "passing") return cue.to;
    const line = lines.get(lineOf(cue.to)) ?? [];
    const place = { ...cue.to, rank: line.indexOf(cue), count: line.length };
    line.splice(place.rank, 1);
    return place;
  }

  /**
   * @param {Cue} cue
   * @param {number | null} turn
   */
  function join(cue, turn) {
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
    /** @type {Cue} */
    const cue = { move, previous, from: previous && leave(previous), to: null, wire, turn: 0, start: 0, end: 0 };
    cue.to = join(cue, turns[index] ?? null);
    latest.set(move.job, cue);
    return cue;
  });
}

/** @param {Cue} cue */
export const isFalling = ({ move, previous }) => move.move === "ended" && previous?.move.move === "dropped";

/** @param {Cue} cue */
function durationOf(cue) {
  if (cue.move.move === "shifted" && cue.move.state === "passing") return 0;
  return isFalling(cue) ? FALL : DURATIONS[cue.move.move];
}

/**
 * Moves start in their order, each when its job is free. What a block creates waits for what is on its way there.
 * @param {number} time
 * @param {Cue[]} cues
 * @param {number} start
 */
function timeStep(time, cues, start) {
  /** @type {Map<string | null, number>} */
  const arrivals = new Map();
  let [begun, end] = [start, start];
  for (const cue of cues) {
    const cause = cue.move.move === "created" ? arrivals.get(cue.move.block) : cue.previous?.end;
    cue.start = begun = Math.max(begun, cause ?? start);
    cue.end = cue.start + durationOf(cue);
    if (cue.move.move === "sent") arrivals.set(cue.move.block, cue.end);
    end = Math.max(end, cue.end);
  }
  const haste = Math.max(1, (end - start) / LONGEST_STEP);
  /** @param {number} moment */
  const hastened = (moment) => start + (moment - start) / haste;
  for (const cue of cues) [cue.start, cue.end] = [hastened(cue.start), hastened(cue.end)];
  return { time, cues, start, end: hastened(end) };
}

/**
 * @param {Film} film
 * @param {FilmSheet} sheet
 * @returns {Timeline}
 */
export function timelineOf(film, sheet) {
  const cues = cuesOf(film, sheet);
  /** @type {Map<number, Cue[]>} */
  const instants = new Map();
  for (const cue of cues.filter(({ move }) => move.move !== "present"))
    if (!instants.get(cue.move.time)?.push(cue)) instants.set(cue.move.time, [cue]);
  const changes = changesOf(film);
  const times = [...new Set([...instants.keys(), ...changes.instants.keys()])].sort((a, b) => a - b);
  const meanGap = ((times.at(-1) ?? 0) - film.from) / times.length || 1;
  /** @type {Step} */
  let last = { time: film.from, cues: [], signs: changes.present, start: 0, end: 0 };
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

/**
 * How many of them have started by then.
 * @param {readonly { start: number }[]} items
 * @param {number} position
 */
export function startedBy(items, position) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.start ?? Infinity) <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * @param {Timeline} timeline
 * @param {number} position
 */
export const stepAt = ({ steps }, position) => steps[startedBy(steps, position) - 1];

/**
 * The simulated time.
 * @param {Timeline} timeline
 * @param {number} position
 */
export function clockAt({ steps }, position) {
  const count = startedBy(steps, position);
  const [last, next] = [steps[count - 1], steps[count]];
  if (!last || !next || position <= last.end) return last?.time ?? 0;
  return last.time + ((next.time - last.time) * (position - last.end)) / (next.start - last.end);
}

/**
 * Where the clock shows that time, and all has come to rest that happens then.
 * @param {Timeline} timeline
 * @param {number} time
 */
export function positionAt({ steps }, time) {
  const index = Math.max(
    0,
    steps.findLastIndex((step) => step.time <= time),
  );
  const [last, next] = [steps[index], steps[index + 1]];
  if (!last || !next) return last?.end ?? 0;
  return last.end + ((next.start - last.end) * Math.max(0, time - last.time)) / (next.time - last.time || 1);
}

/**
 * Of the clock: enough to tell most steps apart.
 * @param {Timeline} timeline
 */
export function clockDigits({ steps, film }) {
  const last = steps.at(-1)?.time ?? 0;
  const digits = Math.ceil(Math.log10((last * steps.length) / (last - film.from))) + 1;
  return Math.min(12, Math.max(4, digits || 4));
}

/**
 * Each job's latest cue among the first so many, in order of turn. One cue for a job is one place for it.
 * @param {Timeline} timeline
 * @param {number} count
 */
export function castOf({ cues }, count) {
  /** @type {Map<number, Cue>} */
  const latest = new Map();
  for (const cue of cues.slice(0, count)) {
    latest.delete(cue.move.job);
    latest.set(cue.move.job, cue);
  }
  const now = cues[count - 1]?.start ?? 0;
  const cast = [...latest.values()].filter(({ to, end }) => to !== null || end > now);
  return cast.sort((one, other) => one.turn - other.turn);
}
