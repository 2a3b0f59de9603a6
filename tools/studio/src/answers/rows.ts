// Which rows the table of results has.
import type { Family, Results } from "../engine/results";
import { type Blocks, blocksOf, type Entry, familiesOf, isMain } from "./blocks";

export type Row = { key: string } & (
  | { kind: "metric"; entry: Entry }
  | { kind: "block"; path: string; isOpen: boolean; main: readonly Entry[]; details: number; showsDetails: boolean }
  | { kind: "family"; family: Family; isOpen: boolean }
  | { kind: "rest"; family: Family }
);

export interface Scope {
  /** The blocks to show; null for the universe's own. */
  paths: readonly string[] | null;
  query: string;
  /** The keys of what the user has opened or closed. */
  toggled: ReadonlySet<string>;
}

const MOST_OPEN = 8;

export const detailsKey = (path: string): string => `details ${path}`;

const metricRow = (entry: Entry): Row => ({ key: `metric ${entry.path}`, kind: "metric", entry });

function blockRows(
  path: string,
  entries: readonly Entry[] | undefined,
  startsOpen: boolean,
  { toggled }: Scope,
): Row[] {
  if (!entries) return [];
  const key = `block ${path}`;
  const isOpen = startsOpen !== toggled.has(key);
  const showsDetails = toggled.has(detailsKey(path));
  // A block with nothing but details shows those.
  const main = entries.some(isMain) ? entries.filter(isMain) : entries;
  const shown = !isOpen ? [] : showsDetails ? [...new Set([...main, ...entries])] : main;
  const details = entries.length - main.length;
  return [{ key, kind: "block", path, isOpen, main, details, showsDetails }, ...shown.map(metricRow)];
}

function familyRows(family: Family, blocks: Blocks, scope: Scope): Row[] {
  const { glob, shown } = family;
  const key = `family ${glob}`;
  const isOpen = shown.length > 0 !== scope.toggled.has(key);
  const heading: Row = { key, kind: "family", family, isOpen };
  if (!isOpen) return [heading];
  const rest: Row = { key: `rest ${glob}`, kind: "rest", family };
  const isWhole = !shown.length || shown.length === family.blocks.length || scope.toggled.has(rest.key);
  const paths = isWhole ? [...new Set([...shown, ...family.blocks])] : shown;
  return [
    heading,
    ...paths.flatMap((path) => blockRows(path, blocks.get(path), false, scope)),
    ...(isWhole ? [] : [rest]),
  ];
}

/** Descriptions are searched only if no name fits, or "wait" would find half of all there is. */
function foundRows(blocks: Blocks, words: string[]): Row[] {
  const find = (textOf: (entry: Entry) => string) =>
    [...blocks].flatMap(([path, entries]): Row[] => {
      const main = entries.filter((entry) => words.every((word) => textOf(entry).toLowerCase().includes(word)));
      const heading = { key: `found ${path}`, path, isOpen: true, main, details: 0, showsDetails: false };
      return main.length ? [{ kind: "block", ...heading }, ...main.map(metricRow)] : [];
    });
  const named = find(({ path }) => path);
  return named.length ? named : find(({ path, doc }) => `${path} ${doc ?? ""}`);
}

/** The universe's own metrics, then the blocks that are loaded or lose, those that time jobs, and those that only count. */
function rank([path, entries]: [string, readonly Entry[]]): number {
  const main = entries.filter(isMain);
  return [
    !path,
    main.some(({ metric }) => metric.unit === "fraction"),
    main.some((entry) => entry.has_histogram),
    main.length > 0,
    true,
  ].indexOf(true);
}

export function rowsOf(results: Results, scope: Scope): Row[] {
  const blocks = blocksOf(results);
  const words = scope.query.toLowerCase().match(/\S+/g);
  if (words) return foundRows(blocks, words);
  const { paths } = scope;
  if (paths) return paths.flatMap((path) => blockRows(path, blocks.get(path), paths.length <= MOST_OPEN, scope));
  const families = familiesOf(results);
  const inFamily = new Set(families.flatMap((family) => family.blocks));
  const single = [...blocks].filter(
    ([path, entries]) => !inFamily.has(path) && entries.some(({ metric }) => !metric.inner),
  );
  return [
    ...single
      .sort((one, other) => rank(one) - rank(other))
      .flatMap(([path, entries]) => blockRows(path, entries, true, scope)),
    ...families.flatMap((family) => familyRows(family, blocks, scope)),
  ];
}
