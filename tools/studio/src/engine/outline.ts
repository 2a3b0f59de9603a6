// What the commands `outline` and `edit` give and take.
import type { Shape } from "./scene";

/** Lines and columns count from 1, columns in characters, as in diagnostics. `to` is past the last character. */
export interface Span {
  file: string;
  from: [line: number, column: number];
  to: [line: number, column: number];
}

export interface ParamInfo {
  name: string;
  doc: string | null;
  type: string;
  unit: string | null;
  /** As text; null if the parameter is required. */
  default: string | null;
  range: string | null;
  choices: string[] | null;
  group: string | null;
  takes_distribution: boolean;
  takes_classes: boolean;
  /** It is worked out during the run, and so can read levels. */
  takes_formula: boolean;
  /** The class of the blocks that it lists by name, such as resources. */
  names_blocks: string | null;
}

export interface PortInfo {
  name: string;
  doc: string | null;
  is_input: boolean;
  is_bus: boolean;
  optional: boolean;
}

/** A class of block: a star, a machine, or a galaxy that is built in or the model's own. */
export interface ClassInfo {
  name: string;
  doc: string | null;
  kind: "star" | "galaxy" | "machine";
  family: string;
  symbol: string | null;
  /** Among the vocabulary's `shapes`. */
  shape: string;
  /** False for those that only stand in for another under some method. */
  is_offered: boolean;
  params: ParamInfo[];
  ports: PortInfo[];
  metrics: { name: string; doc: string | null; unit: string | null }[];
  /** The metrics whose present values formulas can read. */
  levels: string[];
}

/** A parameter that the model sets, or one of the attributes `count`, `method` and `doc`. */
export interface Setting {
  name: string;
  /** As written, with entities resolved. */
  text: string;
  /** What it comes to, for showing; null if it is faulty. */
  value: string | null;
  source: Span;
}

/** One symbol of a diagram: a block, a stack of an array's blocks, one of the galaxy's own ports, or a state. */
export interface SheetBlock {
  /** Unique in the sheet, and what edits and <place> call it: "desk", "desk[2]", or "desk" for a stack. */
  name: string;
  kind: "block" | "input" | "output" | "state";
  /** The paths from the universe, as metrics and diagnostics have them. A stack has several. */
  paths: string[];
  /** It is missing from `classes` if there is no such class. Null for a port or a state. */
  class: string | null;
  doc: string | null;
  /** The few lines that a diagram puts under its symbol. */
  captions: string[];
  settings: Setting[];
  /** The blocks of the sheet that its settings name: resources that it needs, and those whose levels it reads. */
  refers_to: string[];
  /** Of a state, only the start tag. */
  source: Span;
  /** What made several blocks of its <star>, or made it conditional. Edits apply to that element, and so to all. */
  made_by: "count" | "for" | "if" | null;
  /** The centre of its symbol, from <layout>. */
  place: { x: number; y: number } | null;
}

export interface WireEnd {
  block: string;
  /** Null where `block` is the galaxy's own port. */
  port: string | null;
  /** Of a bus; "*" for all. */
  slot: string | null;
}

/** In a machine it is a transition. One whose `goto` is missing or names no state leads back to its own. */
export interface SheetWire {
  /** Unique in the sheet, and what edits call it. Other edits leave it alone, but a state's transitions are numbered. */
  id: string;
  from: WireEnd;
  to: WireEnd;
  source: Span;
  /** Whether its <connect> lays other wires of the sheet too. */
  is_shared: boolean;
  /** The corners between its ends, from <layout>. */
  bends: [x: number, y: number][] | null;
  /** A transition's words: what sets it off, and what it does. */
  captions: string[];
  /** A transition's attributes. */
  settings: Setting[];
}

/** A declaration that is neither a parameter nor a symbol. An <import> is named by its `src`. */
export interface Member {
  element: "var" | "input" | "output" | "field" | "import";
  name: string;
  attributes: Record<string, string>;
  source: Span;
}

/** A <param> of the sheet's universe or galaxy. */
export interface SheetParam extends ParamInfo {
  /** What it comes to in base units, if that is one finite number. */
  number: number | null;
  /** The ends of its range in base units; null where there is none. */
  low: number | null;
  high: number | null;
  source: Span;
}

/** The inside of the universe, of one galaxy or of one machine. */
export interface Sheet {
  /** "" for the universe. */
  path: string;
  name: string;
  kind: "universe" | "galaxy" | "machine";
  /** Of the element itself, such as `stop` and `doc`. */
  attributes: Record<string, string>;
  source: Span;
  /** The text of a built-in galaxy, which cannot be edited; otherwise null. */
  built_in_text: string | null;
  /** Whether it holds just nodes and links, and so is shown as a map. */
  is_network: boolean;
  params: SheetParam[];
  members: Member[];
  blocks: SheetBlock[];
  wires: SheetWire[];
}

/** It comes even for a faulty model, as long as its XML is well-formed. The answer has the diagnostics of `check`. */
export interface Outline {
  sheet: Sheet;
  /** The classes that the model defines or finds among its files. */
  classes: ClassInfo[];
  job_classes: string[];
  /** The files that the model reads. */
  files: string[];
}

/** What `outline` gives with no model: all that is built in. */
export interface Vocabulary {
  classes: ClassInfo[];
  elements: {
    name: string;
    doc: string;
    required: string[];
    optional: string[];
    parents: string[];
    /** Of the block that it makes, if it is no <star> and yet makes one. */
    class: string | null;
  }[];
  functions: { name: string; signature: string; doc: string; is_distribution: boolean }[];
  units: string[];
  shapes: Record<string, Shape>;
  load_bands: { from: number; label: string; fill: string; ink: string; width: number }[];
}

export type Edit =
  /** Without a name it gets a free one. Required parameters get values to start from. */
  | { edit: "add"; class: string; name?: string; x: number; y: number }
  | { edit: "add_port"; is_input: boolean; name?: string; x: number; y: number }
  /** Defines a small machine, and adds a block of it. */
  | { edit: "add_machine"; name?: string; x: number; y: number }
  | { edit: "add_state"; name?: string; x: number; y: number }
  /** A block takes its wires, place and bends along. */
  | { edit: "remove"; blocks?: string[]; wires?: string[] }
  /** A bus with no slot gets its next free one. Between states it makes a transition, or moves that of `wire`. */
  | { edit: "connect"; from: WireEnd; to: WireEnd; wire?: string }
  /** Without a block or a transition it is an attribute of the sheet. Null removes the attribute. */
  | { edit: "set"; block?: string; wire?: string; name: string; value: string | null }
  /** Wires, the layout, metrics and formulas follow. */
  | { edit: "rename"; block: string; name: string }
  /** Adds or changes a <param> or a member; null removes an attribute, or the whole. */
  | { edit: "declare"; element?: Member["element"]; name: string; attributes: Record<string, string | null> | null }
  /** Null removes its place. */
  | { edit: "place"; block: string; x: number | null; y: number | null }
  | { edit: "bend"; wire: string; bends: [number, number][] | null }
  /** Moves blocks into a new galaxy, with ports for the wires that cross and parameters for the names that they use. */
  | { edit: "group"; blocks: string[]; name?: string }
  /** Changes nothing, and gives the blocks, their wires and their own galaxies as `clipboard`. */
  | { edit: "copy"; blocks: string[] }
  | { edit: "paste"; text: string; dx: number; dy: number }
  /** Puts a copy of a block's built-in galaxy in the model, and makes that its class. */
  | { edit: "own"; block: string };

export interface Edited {
  /** The new text of each file that changed. */
  texts: Record<string, string>;
  /** The names of the blocks that were added, pasted or grouped; or the id of a transition that was connected. */
  added: string[];
  clipboard: string | null;
}
