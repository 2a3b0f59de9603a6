// A run's metrics by block, each with its description.
import type { Description, Family, Metric, Results } from "../engine/results";

export interface Entry extends Description {
  path: string;
  /** Within its block: "wait[gold]". */
  name: string;
  metric: Metric;
}

export type Blocks = ReadonlyMap<string, readonly Entry[]>;

const UNDESCRIBED: Description = { doc: null, detail: false, has_histogram: false };
const known = new WeakMap<Results, Blocks>();

function gather({ metrics, descriptions = [] }: Results): Blocks {
  const blocks = new Map<string, Entry[]>();
  for (const [path, metric] of Object.entries(metrics)) {
    const { block = "", description = -1 } = metric;
    const entries = blocks.get(block) ?? [];
    entries.push({
      path,
      name: block ? path.slice(block.length + 1) : path,
      metric,
      ...(descriptions[description] ?? UNDESCRIBED),
    });
    blocks.set(block, entries);
  }
  return blocks;
}

export function blocksOf(results: Results): Blocks {
  const blocks = known.get(results) ?? gather(results);
  known.set(results, blocks);
  return blocks;
}

/** Whether the program's table lists it. */
export const isMain = ({ detail, metric }: Entry): boolean => !detail && (metric.value !== null || !!metric.note);

/** The digest's families, and the arrays that it passes over as they have only details, such as a network's flows. */
export function familiesOf(results: Results): Family[] {
  const families = new Map(results.families?.map((family) => [family.glob, { ...family, blocks: [...family.blocks] }]));
  const listed = new Set(results.families?.flatMap(({ blocks }) => blocks));
  for (const [path, entries] of blocksOf(results)) {
    if (!path.includes("[") || listed.has(path) || entries.some(isMain) || entries.every(({ metric }) => metric.inner))
      continue;
    const glob = path.replace(/\[.*\]/s, "[*]");
    if (!families.get(glob)?.blocks.push(path)) families.set(glob, { glob, blocks: [path], shown: [] });
  }
  return [...families.values()];
}

/** Those of the universe's own blocks, the main ones of the summary first. */
export function outerEntries(results: Results | null): Entry[] {
  if (!results) return [];
  const inFamily = new Set(familiesOf(results).flatMap(({ blocks }) => blocks));
  const rank = ({ detail, metric }: Entry) => Number(detail) * 2 + Number(inFamily.has(metric.block ?? ""));
  return [...blocksOf(results).values()]
    .flat()
    .filter(({ metric }) => !metric.inner)
    .sort((one, other) => rank(one) - rank(other));
}

/** A metric to start from: people ask about waits and delays first, and then about shares. */
export function likeliest(entries: readonly Entry[]): Entry | undefined {
  const main = entries.filter(({ detail }) => !detail);
  const kinds = [
    main.filter((entry) => entry.has_histogram),
    ...["s", "fraction"].map((unit) => main.filter(({ metric }) => metric.unit === unit)),
  ];
  const best = kinds.find((kind) => kind.length) ?? entries;
  // An endless download has no time per page, but its packets wait.
  const isUnmeasured = best.every(({ metric }) => metric.value === null);
  const offered = isUnmeasured ? main.filter(({ metric }) => metric.unit === "s") : best;
  return offered.find(({ metric }) => metric.value) ?? best[0];
}
