// What a film says besides where jobs are: the states of machines, and levels such as the tokens of a place.
/** @import { Film, StateChange } from "./film" */
/** @import { Cue, Sign, Standing } from "./types" */

/** Of an arrow in a state diagram, and of a change that no job's move goes with. */
const DURATIONS = { transition: 0.6, alone: 0.25 };

/**
 * @param {Sign} sign
 * @returns {sign is Sign<StateChange>}
 */
export const isOfState = (sign) => "state" in sign.change;

/**
 * The film's changes: those that say how it starts, and the others by their instants.
 * @param {Film} film
 */
export function changesOf({ states, levels }) {
  /** @type {Map<number, Sign["change"][]>} */
  const instants = new Map();
  const all = [...states, ...levels];
  for (const change of all.filter(({ is_present }) => !is_present))
    if (!instants.get(change.time)?.push(change)) instants.set(change.time, [change]);
  const present = all.filter(({ is_present }) => is_present).map((change) => ({ change, start: 0, end: 0 }));
  return { present, instants };
}

/**
 * In the machine at `path`, transitions follow each other along their arrows. Seen from outside, a block changes once
 * the jobs of the instant have reached it.
 * @param {Sign["change"][]} changes
 * @param {readonly Cue[]} cues
 * @param {number} start
 * @param {string} path
 * @returns {Sign[]}
 */
export function timeSigns(changes, cues, start, path) {
  const arrivals = new Map(cues.filter(({ move }) => move.move === "sent").map(({ move, end }) => [move.block, end]));
  const pace = Math.min(DURATIONS.transition, 5 / changes.length);
  let reached = start;
  return changes.map((change) => {
    if (change.block === path) return { change, start: reached, end: (reached += "state" in change ? pace : 0) };
    const end = arrivals.get(change.block) ?? start + (cues.length ? 0 : DURATIONS.alone);
    return { change, start: end, end };
  });
}

/**
 * By the block's path.
 * @param {readonly Sign[]} signs
 */
export function standingsAfter(signs) {
  /** @type {Map<string, Standing>} */
  const standings = new Map();
  for (const sign of signs) {
    /** @type {Standing} */
    const standing = standings.get(sign.change.block) ?? { levels: new Map() };
    standings.set(sign.change.block, standing);
    if (isOfState(sign)) standing.state = sign;
    else if ("name" in sign.change) standing.levels.set(sign.change.name, sign.change);
  }
  return standings;
}

/**
 * That of a block, or of the one machine inside it. A stack has no one state.
 * @param {Map<string, Standing>} standings
 * @param {readonly string[]} paths of the symbol's members
 */
export function standingOf(standings, [path, ...others]) {
  if (path === undefined || others.length) return undefined;
  return standings.get(path) ?? [...standings].find(([block]) => block.startsWith(`${path}.`))?.[1];
}
