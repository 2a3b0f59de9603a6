// What the command `scene` gives: the geometry that `orrery dot` draws.
import type { Box, Point } from "../../../pictures/playback/types";

export type { Box, Point };

/** One line of words, with its box. */
export interface Lettering extends Box {
  text: string;
  style: "class" | "name" | "caption" | "port-name" | "label" | "transition";
  /** The middle of its baseline. */
  at: Point;
}

/** A symbol about its centre, facing right. */
export interface Shape {
  name: string;
  box: Box;
  /** SVG path data of all but the slots. */
  outline: string;
  /** Drawn over the outline. */
  detail: string;
  slots: Box | null;
  /** The centres of its servers. */
  seats: Point[];
}

export interface ScenePin extends Point {
  /** Null for the one pin of a galaxy's own port, and for those of a state. */
  port: string | null;
  is_input: boolean;
  is_bus: boolean;
  /** On the line of the flow. The others are on the underside. */
  is_main: boolean;
  is_wired: boolean;
  is_optional: boolean;
}

/** What a part looks like, about its centre. */
export interface SceneFigure {
  title: string;
  subtitle: string;
  captions: string[];
  shape: Shape;
  is_stack: boolean;
  /** It is the state in which its machine starts. */
  is_start: boolean;
  /** Of a place, at the start. */
  tokens: number;
  pins: ScenePin[];
  /** The words with its name, and those beneath it. */
  heading: Lettering[];
  footing: Lettering[];
  /** Where its utilization stands. */
  load: { style: "load" | "small-load"; at: Point };
  /** What wires avoid: the symbol, then its words. */
  boxes: [Box, ...Box[]];
}

export interface ScenePart extends Point {
  name: string;
  /** A unit step in the direction in which jobs pass it. */
  facing: Point;
  /** It is a link without a place of its own, and stands on the line between two routers. */
  is_carried: boolean;
  figure: SceneFigure;
}

export interface SceneEnd {
  block: string;
  port: string | null;
  slot: string | null;
  is_main: boolean;
  /** A unit step away from the block. */
  outward: Point;
  /** The first point of the grid that is clear of the symbol. */
  lead: Point;
}

export interface SceneLine {
  id: string;
  /** Only a wire is right-angled. A lane runs between a router and a link, and a stub is drawn at one end alone. */
  kind: "wire" | "lane" | "stub" | "transition";
  from: SceneEnd;
  to: SceneEnd;
  /** It joins no main port, as from `idle` to `demand`; or it is a transition that enters no state. */
  is_signal: boolean;
  /** It keeps a Petri net's transition from firing, and ends in a ring. */
  is_inhibitor: boolean;
  /** The lines of a transition's label. */
  words: string[];
  /** As they were given; the wire has them only if they still fit. */
  bends: Point[];
  points: Point[];
  labels: Lettering[];
}

/** Both are in the order of the text. */
export interface SceneResult {
  parts: ScenePart[];
  lines: SceneLine[];
}
