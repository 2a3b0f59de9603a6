// A run's metrics by block, each with its description.
import type { Description, Metric, Results } from "../engine/results";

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

/** Those of the universe's own blocks, the main ones of the summary first. */
export function outerEntries(results: Results | null): Entry[] {
  if (!results) return [];
  const inFamily = new Set(results.families?.flatMap(({ blocks }) => blocks));
  const rank = ({ detail, metric }: Entry) => Number(detail) * 2 + Number(inFamily.has(metric.block ?? ""));
  return [...blocksOf(results).values()]
    .flat()
    .filter(({ metric }) => !metric.inner)
    .sort((one, other) => rank(one) - rank(other));
}

/** A metric to start from. Those that keep a histogram are the waits and delays that people ask about. */
export function likeliest(entries: readonly Entry[]): Entry | undefined {
  const times = entries.filter(({ has_histogram, detail }) => has_histogram && !detail);
  return times.find(({ metric }) => metric.value) ?? times[0] ?? entries[0];
}
