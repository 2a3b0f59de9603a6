// What the command `film` gives, as doc/pictures.md defines it.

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

export interface Film {
  from: number;
  /** Where the film that follows starts; null at the end of the run. */
  next: number | null;
  stop: number;
  moves: Move[];
  wires: { from: FilmEnd; to: FilmEnd }[];
  classes: string[];
}
