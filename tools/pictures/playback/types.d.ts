// What the modules of this folder hand to each other, and what they need to know of a diagram.
import type { Film, JobState, LevelChange, Move, StateChange } from "./film";

export interface Point {
  x: number;
  y: number;
}

/** `x` and `y` are its top left corner. */
export interface Box extends Point {
  width: number;
  height: number;
}

export interface BlockGeometry {
  /** Of the symbol, without its words. */
  box: Box;
  /** The slotted part, where jobs wait, if it has one. */
  queue: Box | null;
  /** The rest: a station's circle, or the whole symbol. Null for a bare queue. */
  body: Box | null;
  /** The centres of its servers. */
  seats: Point[];
  /** Jobs pass it from right to left, so the head of its queue is on the left. */
  isMirrored: boolean;
  /** The jobs that rest in it are drawn as its tokens. */
  showsTokens: boolean;
  /** Its state and its jobs are drawn in place of its emblem. */
  isMachine: boolean;
}

export interface Stage {
  /** By the block's name in the sheet. */
  blocks: ReadonlyMap<string, BlockGeometry>;
  /** By the wire's id: its corners from the output to the input, both ends included. */
  wires: ReadonlyMap<string, readonly Point[]>;
}

/** One of the galaxy's own ports stands as a block, and has no port. */
interface SheetEnd {
  block: string;
  port: string | null;
}

/** The inside of the galaxy or machine that a film is of. */
export interface FilmSheet {
  path: string;
  kind: string;
  /** A stack has several paths. */
  blocks: { name: string; paths: string[] }[];
  /** Only a transition has captions. */
  wires: { id: string; from: SheetEnd; to: SheetEnd; captions: string[] }[];
}

/** Makes an element of SVG, as React's `createElement` does. */
export type Maker<Node> = (tag: string, properties: object, ...children: (Node | Node[] | string | false)[]) => Node;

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
  sheet: FilmSheet;
  /** Of the sheet. */
  path: string;
  /** In order of their start. */
  cues: Cue[];
  signs: Sign[];
  /** The first is the state at the film's start, and takes no time. */
  steps: Step[];
  length: number;
}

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

export interface Spot extends Point {
  radius: number;
}

export interface JobDot extends Spot {
  cue: Cue;
  isMoving: boolean;
  opacity: number;
}

export interface Count extends Point {
  place: Place;
  text: string;
}
