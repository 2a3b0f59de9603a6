// What must be said of an answer wherever it goes, also in a saved plot or the name of a file.
import { createContext } from "react";
import type { Finding } from "./inquiry";

const INTERRUPTED = 130;

export const isPartial = ({ answer, result }: Finding<unknown>): boolean =>
  !answer || answer.status === INTERRUPTED || (answer.status === 1 && !!result);

/** Such as "Partial. With load=0.5", or "". */
export function caveatOf(finding: Finding<unknown> | null, isStale: boolean): string {
  if (!finding) return "";
  // Keep makes tried values the model's own; and a slider does not set what a sweep varies.
  const given = [finding.asked.options?.set].flat();
  const tried = finding.basis.sets.filter((set) => given.includes(set));
  return [isPartial(finding) && "Partial", isStale && "Out of date", tried.length > 0 && `With ${tried.join(", ")}`]
    .filter(Boolean)
    .join(". ");
}

/** Of the answer that a plot shows. */
export const Caveat = createContext("");
