// A sheet as figures and the links between their pins, before anything has a place.
import type { ClassInfo, Sheet, SheetBlock, SheetWire, WireEnd } from "../../engine/outline";
import { figureOf, figureOfState, type Figure, type Pin, type WiredPort } from "./figure";

export interface LinkEnd extends WireEnd {
  /** Wires with the same key meet at a port, and may share their way. */
  key: string;
  isMain: boolean;
  /** What is written on the wire at this end. */
  label: string | null;
}

export interface Link {
  id: string;
  from: LinkEnd;
  to: LinkEnd;
  /** It joins no main port, as from `idle` to `demand`; or it is a transition that enters no state. */
  isSignal: boolean;
  /** It keeps a Petri net's transition from firing, and ends in a ring. */
  isInhibitor?: boolean;
  /** The lines of a transition's label. */
  words: string[];
}

export interface Plan {
  isMachine: boolean;
  figures: ReadonlyMap<string, Figure>;
  links: ReadonlyMap<string, Link>;
}

export const pinOf = (figure: Figure | undefined, port: string | null, isInput: boolean): Pin | undefined =>
  figure?.pins.find((pin) => pin.port === port && pin.isInput === isInput);

export const spell = ({ block, port, slot }: WireEnd): string =>
  block + (port === null ? "" : `.${port}`) + (slot === null ? "" : `[${slot}]`);

const isUsual = (name: string | null) => name === "in" || name === "out";

function labelOf({ port, slot }: WireEnd, other: WireEnd): string | null {
  if (slot !== null) return `${port === null || isUsual(port) ? "" : port}[${slot}]`;
  const isEvident = isUsual(port) || (other.port === null && other.block === port);
  return isEvident ? null : port;
}

/** Of a label that takes one line. */
const SHORT = 22;

function transitionOf({ id, from, to, captions, settings }: SheetWire): Link {
  const complete = (end: WireEnd): LinkEnd => ({ ...end, key: end.block, isMain: true, label: null });
  const isSignal = !settings.some(({ name, text }) => name === "goto" && text === to.block);
  const line = captions.join(" ");
  return { id, from: complete(from), to: complete(to), isSignal, words: line.length > SHORT ? captions : [line] };
}

function linkOf({ id, from, to }: SheetWire, figures: Plan["figures"]): Link | null {
  const [start, end] = [pinOf(figures.get(from.block), from.port, false), pinOf(figures.get(to.block), to.port, true)];
  if (!start || !end) return null;
  const complete = (own: WireEnd, { isMain }: Pin, other: WireEnd): LinkEnd => ({
    ...own,
    key: `${own.block}.${own.port}`,
    isMain,
    label: labelOf(own, other),
  });
  const carriesFlow = (own: WireEnd, pin: Pin) => (own.port === null ? isUsual(own.block) : pin.isMain);
  const isInhibitor = to.port === "inhibit" && /^(transition|bar)$/.test(figures.get(to.block)?.shapeName ?? "");
  const isSignal = !carriesFlow(from, start) && !carriesFlow(to, end);
  return { id, from: complete(from, start, to), to: complete(to, end, from), isSignal, isInhibitor, words: [] };
}

/** The order of the text becomes that of the Tab key, and settles ties in the layout. */
const asWritten = ({ source: a }: SheetBlock, { source: b }: SheetBlock) =>
  a.from[0] - b.from[0] || a.from[1] - b.from[1];

const kept = <Value>(old: Value | undefined, made: Value): Value =>
  old && JSON.stringify(old) === JSON.stringify(made) ? old : made;

/** Whatever has not changed is the same object as in `before`. */
export function planOf(sheet: Sheet, classes: ReadonlyMap<string, ClassInfo>, before?: Plan): Plan {
  const wired = new Map<string, WiredPort[]>(sheet.blocks.map(({ name }) => [name, []]));
  for (const { from, to } of sheet.wires) {
    wired.get(from.block)?.push({ port: from.port, isInput: false });
    wired.get(to.block)?.push({ port: to.port, isInput: true });
  }
  const isMachine = sheet.kind === "machine";
  const figures = new Map<string, Figure>();
  for (const block of sheet.blocks.toSorted(asWritten)) {
    const figure = isMachine
      ? figureOfState(block, block.name === sheet.attributes.start)
      : figureOf(block, classes.get(block.class ?? ""), wired.get(block.name) ?? []);
    figures.set(block.name, kept(before?.figures.get(block.name), figure));
  }
  const links = new Map<string, Link>();
  for (const wire of sheet.wires) {
    const link = isMachine ? transitionOf(wire) : linkOf(wire, figures);
    if (link) links.set(link.id, kept(before?.links.get(link.id), link));
  }
  return { isMachine, figures, links };
}
