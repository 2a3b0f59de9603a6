// A model's changes during a run, as `film` and `topology` give them.
import { formatValue } from "../ui/format";

export interface ChangeLog {
  /** In order of time. */
  changes: { time: number; text: string }[];
  /** `to` is null for a block that does not return. */
  outages: { block: string; from: number; to: number | null }[];
}

const MOST_NAMED = 4;

/** The blocks that have failed for any of the time from one instant to another. */
export const failedWithin = ({ outages }: ChangeLog, first: number, last: number): Set<string> =>
  new Set(outages.filter(({ from, to }) => from <= last && first < (to ?? Infinity)).map(({ block }) => block));

/** What changed last before or at a time; "" if nothing has. */
export function latestChanges({ changes }: ChangeLog, time: number): string {
  const last = changes.findLast((change) => change.time <= time);
  if (!last) return "";
  const texts = changes.filter((change) => change.time === last.time).map(({ text }) => text);
  const more = texts.length > MOST_NAMED ? `, and ${texts.length - MOST_NAMED} more` : "";
  return `At ${formatValue(last.time, "s")}: ${texts.slice(0, MOST_NAMED).join(", ")}${more}.`;
}
