// What a block looks like wherever it stands: its shape, its words and its ports.
import type { ClassInfo, PortInfo, SheetBlock } from "../../engine/outline";
import type { Box } from "../geometry";
import { boundsOf, GRID } from "./plane";
import { HEIGHT, shapeNameOf, shapeOf, type Shape, type ShapeName } from "./shapes";

export interface Pin {
  /** Null for the one pin of a galaxy's own port, and for those of a state. */
  port: string | null;
  doc: string | null;
  isInput: boolean;
  isBus: boolean;
  /** On the wires' line. The others are on the underside. */
  isMain: boolean;
  isWired: boolean;
  isOptional: boolean;
  x: number;
}

/** It holds nothing that changes with the text around it, so that it can outlive an outline. */
export interface Figure {
  name: string;
  title: string;
  subtitle: string;
  doc: string | null;
  shapeName: ShapeName;
  shape: Shape;
  isStack: boolean;
  /** It is a galaxy or a machine. */
  hasInside: boolean;
  /** It is the state in which its machine starts. */
  isStart: boolean;
  /** Of a place, at the start. */
  tokens: number;
  captions: string[];
  pins: Pin[];
  /** The baselines of the subtitle and the first caption. */
  top: number;
  captionTop: number;
  /** What wires avoid: the symbol, then its words. */
  boxes: [Box, ...Box[]];
  extent: Box;
}

export interface WiredPort {
  port: string | null;
  isInput: boolean;
}

export const LINE = 13;
export const CARD_STEP = 4;
/** The dot and the arrow that lead to the first state. */
export const START_MARK = 34;
const LONGEST_NAME = 30;

/** An estimate for Arial, since layout must not need a page to measure in. */
export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const letter of text)
    ems += /[ijlftr .,:;()[\]/'|]/.test(letter) ? 0.3 : /[mwA-Z%]/.test(letter) ? 0.76 : letter > "\u2e7f" ? 1 : 0.56;
  return ems * size;
}

const shortened = (text: string): string =>
  [...text].length > LONGEST_NAME ? `${[...text].slice(0, LONGEST_NAME - 1).join("")}…` : text;

/** A faulty wire may name a port that the class lacks, and is drawn all the same. */
function portsOf(info: ClassInfo | undefined, wired: readonly WiredPort[]): PortInfo[] {
  const ports = [...(info?.ports ?? [])];
  for (const { port, isInput } of wired)
    if (port !== null && !ports.some(({ name, is_input }) => name === port && is_input === isInput))
      ports.push({ name: port, doc: null, is_input: isInput, is_bus: false, optional: true });
  return ports;
}

const PLAIN_PIN = { port: null, doc: null, isBus: false, isMain: true, isWired: true, isOptional: false, x: 0 };

function pinsOf(block: SheetBlock, info: ClassInfo | undefined, wired: readonly WiredPort[]): Pin[] {
  if (block.kind !== "block")
    return [{ ...PLAIN_PIN, doc: block.doc, isInput: block.kind === "output", isWired: wired.length > 0 }];
  const ports = portsOf(info, wired);
  return [false, true].flatMap((isInput) => {
    const side = ports.filter(({ is_input }) => is_input === isInput);
    const main = side.find(({ name }) => name === (isInput ? "in" : "out")) ?? side[0];
    return side.map((one) => ({
      port: one.name,
      doc: one.doc,
      isInput,
      isBus: one.is_bus,
      isMain: one === main,
      isOptional: one.optional,
      isWired: wired.some((end) => end.port === one.name && end.isInput === isInput),
      x: 0,
    }));
  });
}

/** Outputs come first, so that what a station drops leaves its queue, and a signal to an earlier block runs short. */
function spread(pins: Pin[], { width, slots, outline, middle = 0 }: Shape): void {
  const under = pins.filter(({ isMain }) => !isMain);
  const pitch = under.length * 2 * GRID <= width ? 2 * GRID : GRID;
  const centred = -Math.ceil(((under.length - 1) * pitch) / 2 / GRID) * GRID;
  under.forEach((pin, index) => (pin.x = centred + index * pitch));
  const [outputs, inputs] = [under.filter(({ isInput }) => !isInput), under.filter(({ isInput }) => isInput)];
  if (slots && outline && outputs.length <= 3 && inputs.length <= 1) {
    outputs.forEach((pin, index) => (pin.x = slots.x + 3 * GRID + (2 * index + 1 - outputs.length) * GRID));
    for (const pin of inputs) pin.x = middle;
  }
  for (const pin of pins) if (pin.isMain) pin.x = pin.isInput ? -width / 2 : width / 2;
}

export function figureOf(block: SheetBlock, info: ClassInfo | undefined, wired: readonly WiredPort[]): Figure {
  const isPort = block.kind !== "block";
  const isStack = block.paths.length > 1;
  const title = shortened(block.name) + (isStack ? ` × ${block.paths.length}` : "");
  const maker = block.made_by && block.made_by !== "count" ? ` · <${block.made_by}>` : "";
  const subtitle = shortened(block.class ?? "") + maker;
  const pins = pinsOf(block, info, wired);
  const isImmediate =
    info?.symbol === "transition" &&
    !block.settings.some(({ name, value }) => name === "time" && !/^0 ?s?$/.test(value ?? ""));
  const shapeName = isPort ? "port" : isImmediate ? "bar" : shapeNameOf(info);
  const shape = shapeOf(shapeName, isPort ? textWidth(title, 12) + 18 : (pins.length - 2) * 2 * GRID);
  spread(pins, shape);

  // Wires from the underside would cross the captions, which then join the name.
  const { captions } = block;
  const isAllAbove = pins.some(({ isMain, isWired }) => isWired && !isMain);
  const foot = -HEIGHT / 2 - 6 - (isStack ? 2 * CARD_STEP : 0);
  const top = foot - 14 - (isAllAbove ? captions.length * LINE : 0);
  const captionTop = isAllAbove ? top + 14 + LINE : HEIGHT / 2 + 15;
  const words = (width: number, y: number, height: number): Box => ({ x: -width / 2, y, width, height });
  const boxes: Figure["boxes"] = [words(shape.width, isPort ? -10 : -HEIGHT / 2, isPort ? 20 : HEIGHT)];
  if (!isPort) boxes.push(words(Math.max(textWidth(title, 14), textWidth(subtitle, 10)), top - 9, 27));
  if (captions.length > 0)
    boxes.push(
      words(Math.max(...captions.map((line) => textWidth(line, 11))), captionTop - 10, captions.length * LINE),
    );
  return {
    name: block.name,
    title,
    subtitle,
    doc: block.doc ?? info?.doc ?? null,
    shapeName,
    shape,
    isStack,
    hasInside: info !== undefined && info.kind !== "star",
    isStart: false,
    tokens: (shapeName === "place" && Number(block.settings.find(({ name }) => name === "tokens")?.value)) || 0,
    captions,
    pins,
    top,
    captionTop,
    boxes,
    extent: boundsOf(boxes),
  };
}

/** Its words stand inside it, and leave room for its share of the time. */
export function figureOfState({ name, doc, captions }: SheetBlock, isStart: boolean): Figure {
  const title = shortened(name);
  const first = textWidth(title, 14) + (captions.length > 0 ? textWidth("  99.9%", 11) : 0);
  const shape = shapeOf("state", Math.max(first, textWidth(captions.join(" "), 11), 40) + 24);
  const half = shape.width / 2;
  const boxes: Figure["boxes"] = [{ x: -half, y: -HEIGHT / 2, width: shape.width, height: HEIGHT }];
  if (isStart) boxes.push({ x: -half - START_MARK, y: -4, width: START_MARK - 4, height: 8 });
  const pins = [false, true].map((isInput) => ({ ...PLAIN_PIN, isInput, x: isInput ? -half : half }));
  return {
    ...{ name, title, doc, shape, isStart, captions, pins, boxes },
    subtitle: isStart ? "start state" : "state",
    shapeName: "state",
    isStack: false,
    hasInside: false,
    tokens: 0,
    top: -9,
    captionTop: 12,
    extent: boundsOf(boxes),
  };
}
