// A model's changes during a run, as `film` and `topology` give them.
/** @import { ChangeLog } from "./film" */
import { formatTime } from "./format.js";

const MOST_NAMED = 4;

/**
 * The blocks that have failed for any of the time from one instant to another.
 * @param {ChangeLog} log
 * @param {number} first
 * @param {number} last
 */
export const failedWithin = ({ outages }, first, last) =>
  new Set(outages.filter(({ from, to }) => from <= last && first < (to ?? Infinity)).map(({ block }) => block));

/**
 * What changed last before or at a time; "" if nothing has.
 * @param {ChangeLog} log
 * @param {number} time
 */
export function latestChanges({ changes }, time) {
  const last = changes.findLast((change) => change.time <= time);
  if (!last) return "";
  const texts = changes.filter((change) => change.time === last.time).map(({ text }) => text);
  const more = texts.length > MOST_NAMED ? `, and ${texts.length - MOST_NAMED} more` : "";
  return `At ${formatTime(last.time, 6)}: ${texts.slice(0, MOST_NAMED).join(", ")}${more}.`;
}
