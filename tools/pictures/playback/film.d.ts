// What the command `film` gives, as doc/pictures.md defines it.

export interface ChangeLog {
  /** In order of time. */
  changes: { time: number; text: string }[];
  /** `to` is null for a block that does not return. */
  outages: { block: string; from: number; to: number | null }[];
}

export type JobState = "passing" | "waiting" | "in service" | "held";

export interface Move {
  time: number;
  job: number;
  kind: "job" | "packet";
  class: string;
  move: "present" | "created" | "sent" | "shifted" | "dropped" | "ended";
  wire: number | null;
  /** Where the job is afterwards; null if it is gone. */
  block: string | null;
  state: JobState | null;
}

/** Without a block, it is a port of the galaxy itself. */
export interface FilmEnd {
  block: string | null;
  port: string;
}

interface Change {
  time: number;
  block: string;
  /** It says how things stand when the film starts. */
  is_present: boolean;
}

export interface StateChange extends Change {
  /** The machine's state afterwards. */
  state: string;
  /** False for a transition without a `goto`. */
  enters: boolean;
  /** Its id in the machine's sheet. */
  transition: string | null;
}

/** A machine's variable, the tokens of a place, or the units of a resource, after an instant. */
export interface LevelChange extends Change {
  name: string;
  value: number;
  unit: string;
}

export interface Film extends ChangeLog {
  from: number;
  /** Where the film that follows starts; null at the end of the run. */
  next: number | null;
  stop: number;
  moves: Move[];
  states: StateChange[];
  levels: LevelChange[];
  wires: { from: FilmEnd; to: FilmEnd }[];
  classes: string[];
}
