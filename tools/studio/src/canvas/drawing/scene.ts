// A diagram as the engine has laid it out. Whatever has not changed stays the same object, and so is not drawn anew.
import { request } from "../../engine/client";
import type { ClassInfo, Sheet, WireEnd } from "../../engine/outline";
import type { Files } from "../../engine/request";
import type { SceneFigure, SceneLine, ScenePart, ScenePin, SceneResult } from "../../engine/scene";
import type { Box, Point } from "../geometry";
import { boundsOf, isAt, plus } from "./plane";
import type { Anchor } from "./polyline";

export interface Pin extends ScenePin {
  doc: string | null;
}

export interface Figure extends SceneFigure {
  name: string;
  doc: string | null;
  /** It is a galaxy or a machine. */
  hasInside: boolean;
  /** Of a link on its lane, in degrees. */
  angle: number;
  pins: Pin[];
  extent: Box;
}

export interface Part {
  figure: Figure;
  /** The centre of its symbol. */
  at: Point;
  isMirrored: boolean;
  isCarried: boolean;
  boxes: Box[];
  extent: Box;
}

export interface Line extends SceneLine {
  start: Anchor;
  end: Anchor;
  bounds: Box;
  /** The lane into a link goes straight on. */
  hasHead: boolean;
}

export interface Scene {
  isMachine: boolean;
  parts: ReadonlyMap<string, Part>;
  lines: ReadonlyMap<string, Line>;
}

export type Places = ReadonlyMap<string, Point>;
export type Bends = ReadonlyMap<string, readonly Point[]>;

export const NO_SCENE: Scene = { isMachine: false, parts: new Map(), lines: new Map() };

export const pinOf = (figure: Figure | undefined, port: string | null, isInput: boolean): Pin | undefined =>
  figure?.pins.find((pin) => pin.port === port && pin.is_input === isInput);

export const spell = ({ block, port, slot }: WireEnd): string =>
  block + (port === null ? "" : `.${port}`) + (slot === null ? "" : `[${slot}]`);

export const partAt = (part: Omit<Part, "at" | "boxes" | "extent">, at: Point): Part => ({
  ...part,
  at,
  boxes: part.figure.boxes.map((box) => plus(box, at)),
  extent: plus(part.figure.extent, at),
});

const kept = <Value>(old: Value | undefined, made: Value): Value =>
  old && JSON.stringify(old) === JSON.stringify(made) ? old : made;

function partOf(given: ScenePart, doc: string | null, info: ClassInfo | undefined, old: Part | undefined): Part {
  const { name, x, y, facing, is_carried: isCarried } = given;
  const docOf = ({ port, is_input }: ScenePin) =>
    port === null ? doc : (info?.ports.find((one) => one.name === port && one.is_input === is_input)?.doc ?? null);
  const figure = kept(old?.figure, {
    ...given.figure,
    name,
    doc: doc ?? info?.doc ?? null,
    hasInside: info !== undefined && info.kind !== "star",
    angle: isCarried ? (180 / Math.PI) * Math.atan2(facing.y, facing.x) : 0,
    pins: given.figure.pins.map((pin) => ({ ...pin, doc: docOf(pin) })),
    extent: boundsOf(given.figure.boxes),
  });
  const isMirrored = facing.x < 0;
  const isSame = old?.figure === figure && old.isMirrored === isMirrored && isAt(old.at, { x, y });
  return isSame ? old : partAt({ figure, isMirrored, isCarried }, { x, y });
}

function lineOf(given: SceneLine, parts: Scene["parts"]): Line {
  const { points, from, to } = given;
  const [start, end] = [points[0] ?? from.lead, points.at(-1) ?? to.lead];
  return {
    ...given,
    start: { ...start, outward: from.outward, lead: from.lead },
    end: { ...end, outward: to.outward, lead: to.lead },
    bounds: boundsOf(points),
    hasHead: !parts.get(to.block)?.isCarried,
  };
}

export interface SceneRequest {
  files: Files;
  main: string;
  sheet: Sheet;
  classes: ReadonlyMap<string, ClassInfo>;
  /** These go before the sheet's <layout>. */
  places?: Places;
  bends?: Bends;
  /** The <layout> is ignored. */
  afresh?: boolean;
  set?: readonly string[];
}

const pair = ({ x, y }: Point) => [x, y];
const spelt = <Value>(map: ReadonlyMap<string, Value> | undefined, form: (value: Value) => unknown) =>
  map?.size ? JSON.stringify(Object.fromEntries([...map].map(([key, value]) => [key, form(value)]))) : null;

/** Null if the engine gives none. */
export async function askScene(asked: SceneRequest, before = NO_SCENE): Promise<Scene | null> {
  const { files, main, sheet, classes, afresh = false, set = [] } = asked;
  const [places, bends] = [spelt(asked.places, pair), spelt(asked.bends, (corners) => corners.map(pair))];
  const options = { block: sheet.path || null, places, bends, afresh, set };
  const { result } = await request<SceneResult>({ command: "scene", arguments: [main], options, files });
  if (!result) return null;
  const blocks = new Map(sheet.blocks.map((block) => [block.name, block]));
  const parts = new Map<string, Part>();
  for (const given of result.parts) {
    const block = blocks.get(given.name);
    const info = classes.get(block?.class ?? "");
    parts.set(given.name, partOf(given, block?.doc ?? null, info, before.parts.get(given.name)));
  }
  const lines = new Map(result.lines.map((line) => [line.id, kept(before.lines.get(line.id), lineOf(line, parts))]));
  return { isMachine: sheet.kind === "machine", parts, lines };
}

export const extentOf = ({ parts, lines }: Scene): Box =>
  boundsOf([
    ...[...parts.values()].map(({ extent }) => extent),
    ...[...lines.values()].flatMap(({ bounds, labels }) => [bounds, ...labels]),
  ]);
