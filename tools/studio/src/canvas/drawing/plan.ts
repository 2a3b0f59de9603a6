// A sheet as figures and the links between their pins, before anything has a place.
import type { ClassInfo, Sheet, SheetBlock, SheetWire, WireEnd } from "../../engine/outline";
import { figureOf, type Figure, type Pin, type WiredPort } from "./figure";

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
  /** It joins no main port, as from `idle` to `demand`. */
  isSignal: boolean;
}

export interface Plan {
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
  const isSignal = !carriesFlow(from, start) && !carriesFlow(to, end);
  return { id, from: complete(from, start, to), to: complete(to, end, from), isSignal };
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
  const figures = new Map<string, Figure>();
  for (const block of sheet.blocks.toSorted(asWritten)) {
    const figure = figureOf(block, classes.get(block.class ?? ""), wired.get(block.name) ?? []);
    figures.set(block.name, kept(before?.figures.get(block.name), figure));
  }
  const links = new Map<string, Link>();
  for (const wire of sheet.wires) {
    const link = linkOf(wire, figures);
    if (link) links.set(link.id, kept(before?.links.get(link.id), link));
  }
  return { figures, links };
}
