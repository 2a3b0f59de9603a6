// What the palette offers, in what order, and what a search finds in it.
import type { ClassInfo, Sheet } from "../engine/outline";
import type { Addition } from "./commands";

export interface ShelfEntry {
  name: string;
  doc: string;
  shapeName: string;
  addition: Addition;
}

export interface Shelf {
  title: string;
  entries: ShelfEntry[];
}

/** In order. A family that is not here follows, under its own name. */
const TITLES = new Map([
  ["model", "This model’s own"],
  ["sources", "Sources"],
  ["queueing", "Queueing"],
  ["logic", "Routing and logic"],
  ["resources", "Resources"],
  ["petri", "Petri nets"],
  ["stats", "Measuring"],
  ["net", "Networks"],
  ["web", "The web"],
  ["tfa", "Traffic-flow analysis"],
  ["analytic", "Queueing theory"],
]);
const FOR_JOBS = ["sources", "queueing", "logic", "stats"];
const EVERYDAY: string[] = ["source", "station", "sink", "switch", "delay"];

const PORTS: ShelfEntry[] = [
  {
    name: "Input",
    doc: "A port by which particles enter this galaxy",
    shapeName: "port",
    addition: { edit: "add_port", is_input: true },
  },
  {
    name: "Output",
    doc: "A port by which particles leave this galaxy",
    shapeName: "port",
    addition: { edit: "add_port", is_input: false },
  },
];

const NEW_MACHINE: ShelfEntry = {
  name: "New machine",
  doc: "A block of your own that behaves as a state diagram says: an automaton with states, timers and variables",
  shapeName: "machine",
  addition: { edit: "add_machine" },
};

const STATE: ShelfEntry = {
  name: "State",
  doc: "A state of this machine. Drag from its dot to a state for a transition",
  shapeName: "state",
  addition: { edit: "add_state" },
};

const entryOf = (info: ClassInfo): ShelfEntry => ({
  name: info.name,
  doc: info.doc ?? "",
  shapeName: info.shape,
  addition: { edit: "add", class: info.name },
});

/** The plainest class with a symbol: it has the fewest ports, and of those the symbol is named after it. */
function plainest(classes: ClassInfo[], shapeName: string): ClassInfo[] {
  const cost = ({ ports, name }: ClassInfo) => ports.length - (name.toLowerCase() === shapeName ? 0.5 : 0);
  const candidates = classes.filter((info) => FOR_JOBS.includes(info.family) && info.shape === shapeName);
  return candidates.sort((a, b) => cost(a) - cost(b)).slice(0, 1);
}

export function shelvesOf(classes: Iterable<ClassInfo>, sheet: Pick<Sheet, "kind" | "name"> | null): Shelf[] {
  if (sheet?.kind === "machine") return [{ title: "This machine", entries: [STATE] }];
  const isInside = ({ name }: ClassInfo) => sheet?.kind === "galaxy" && sheet.name === name;
  const offered = [...classes].filter((info) => info.is_offered && !isInside(info));
  offered.sort((a, b) => a.name.localeCompare(b.name, "en"));
  const everyday = EVERYDAY.flatMap((shapeName) => plainest(offered, shapeName));
  const families = new Set([...TITLES.keys(), ...offered.map(({ family }) => family)]);
  return [
    { title: "Everyday", entries: everyday.map(entryOf) },
    { title: "This galaxy’s ports", entries: sheet?.kind === "galaxy" ? PORTS : [] },
    ...[...families].map((family) => ({
      title: TITLES.get(family) ?? family,
      entries: [
        ...offered.filter((info) => info.family === family && !everyday.includes(info)).map(entryOf),
        ...(family === "model" ? [NEW_MACHINE] : []),
      ],
    })),
  ].filter(({ entries }) => entries.length > 0);
}

/** Those that have every word: by name first, and then by what they do. */
export function search(shelves: Shelf[], query: string): ShelfEntry[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const has = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  const rank = ({ name }: ShelfEntry) => (name.toLowerCase() === words.join("") ? 0 : has(name) ? 1 : 2);
  return shelves
    .flatMap(({ title, entries }) => entries.filter(({ name, doc }) => has(`${name} ${doc} ${title}`)))
    .sort((a, b) => rank(a) - rank(b));
}
