// What a film says besides where jobs are: the states of machines, and levels such as the tokens of a place.
import type { Film, LevelChange, StateChange } from "./film";
import type { Cue } from "./timeline";

/** A change with its time on the screen. It holds from `end` on. */
export interface Sign<Change = StateChange | LevelChange> {
  change: Change;
  start: number;
  end: number;
}

/** How a block stands at some moment. */
export interface Standing {
  state?: Sign<StateChange>;
  levels: Map<string, LevelChange>;
}

/** Of an arrow in a state diagram, and of a change that no job's move goes with. */
const DURATIONS = { transition: 0.6, alone: 0.25 };

export const isOfState = (sign: Sign): sign is Sign<StateChange> => "state" in sign.change;

/** The film's changes: those that say how it starts, and the others by their instants. */
export function changesOf({ states, levels }: Film) {
  const instants = new Map<number, Sign["change"][]>();
  const all = [...states, ...levels];
  for (const change of all.filter(({ is_present }) => !is_present))
    if (!instants.get(change.time)?.push(change)) instants.set(change.time, [change]);
  const present = all.filter(({ is_present }) => is_present).map((change): Sign => ({ change, start: 0, end: 0 }));
  return { present, instants };
}

/**
 * In the machine at `path`, transitions follow each other along their arrows. Seen from outside, a block changes once
 * the jobs of the instant have reached it.
 */
export function timeSigns(changes: Sign["change"][], cues: readonly Cue[], start: number, path: string): Sign[] {
  const arrivals = new Map(cues.filter(({ move }) => move.move === "sent").map(({ move, end }) => [move.block, end]));
  const pace = Math.min(DURATIONS.transition, 5 / changes.length);
  let reached = start;
  return changes.map((change) => {
    if (change.block === path) return { change, start: reached, end: (reached += "state" in change ? pace : 0) };
    const end = arrivals.get(change.block) ?? start + (cues.length ? 0 : DURATIONS.alone);
    return { change, start: end, end };
  });
}

/** By the block's path. */
export function standingsAfter(signs: readonly Sign[]): Map<string, Standing> {
  const standings = new Map<string, Standing>();
  for (const sign of signs) {
    const standing: Standing = standings.get(sign.change.block) ?? { levels: new Map() };
    standings.set(sign.change.block, standing);
    if (isOfState(sign)) standing.state = sign;
    else if ("name" in sign.change) standing.levels.set(sign.change.name, sign.change);
  }
  return standings;
}
