// A metric's interval, and theory's value beside it.
import { useMemo } from "react";
import { type Metric, metricIn, type Results } from "../engine/results";
import { useAnswers } from "../state/answers";
import { formatError, formatValue } from "../ui/format";
import { givesSameAnswers } from "./basis";
import { mainRun, theoryRun } from "./run";

/** "exact", "approximate" or "unstable". */
export const accuracyOf = (metric: Metric | undefined): string => /^\w+/.exec(metric?.note ?? "")?.[0] ?? "";

export function meaningOfError(metric: Metric): string {
  if (metric.note) return metric.note;
  if (metric.value === null) return "Undefined: there was nothing to measure, or this method cannot tell.";
  if (metric.upper95 !== undefined || metric.lower95 !== undefined)
    return "No other outcome was seen. This is the 95% bound if jobs fare independently; bursts widen it.";
  if (metric.too_short) return "The run is too short for an honest interval. Run longer, or add replications.";
  if (metric.ci95 === null) return "Its error is not known. An extreme, for one, can differ much from run to run.";
  return metric.ci95 ? "± is the half-width of the 95% confidence interval." : "It did not vary in this run.";
}

export function Interval({ metric }: { metric: Metric }) {
  const lacksOne = metric.value !== null && metric.ci95 === null && !metric.note;
  return (
    <span className={metric.too_short ? "interval unsure" : "interval"} title={meaningOfError(metric)}>
      {formatError(metric) || accuracyOf(metric) || (lacksOne ? "no interval" : "")}
    </span>
  );
}

export interface Theory {
  results: Results | null;
  /** Whether it answers the same model as the whole run that is shown. A slider's theory comes sooner. */
  isComparable: boolean;
  isStale: boolean;
}

export function useTheory(): Theory {
  const results = useAnswers(({ theory }) => theory);
  const basis = theoryRun.use(({ finding }) => finding?.basis);
  const isStale = theoryRun.use((state) => state.isStale && state.progress === null);
  const run = mainRun.use(({ finding }) => finding);
  const isRunning = mainRun.use(({ progress }) => progress !== null);
  return useMemo(() => {
    const isWhole = !isRunning && run?.result?.run.partial === false;
    return { results, isStale, isComparable: isWhole && !!basis && givesSameAnswers(basis, run.basis) };
  }, [results, basis, isStale, run, isRunning]);
}

export interface Counterpart {
  metric: Metric;
  /** "+0.1%", or "". */
  difference: string;
  isUnexplained: boolean;
  /** A figure with no note, such as a sum of others, is not taken for exact unless the run gave the very same. */
  isApproximate: boolean;
}

export const UNEXPLAINED = "Chance does not explain this difference: theory approximates, or the run has not settled.";

export function counterpartOf(path: string, { value, doubt }: Metric, theory: Theory): Counterpart | null {
  const metric = metricIn(theory.results, path);
  if (!metric || metric.value === null) return null;
  const gap = theory.isComparable && value !== null ? metric.value - value : NaN;
  const percent = gap === 0 ? NaN : (100 * gap) / Math.abs(value ?? NaN);
  const digits = Math.abs(percent) < 100 ? 1 : 0;
  const size = Math.abs(percent).toFixed(digits);
  const sign = Number(size) === 0 ? "" : percent < 0 ? "-" : "+";
  const difference = Number.isFinite(percent) ? `${sign}${size}%` : "";
  const isApproximate = metric.note ? accuracyOf(metric) === "approximate" : metric.value !== value;
  return { metric, difference, isApproximate, isUnexplained: doubt !== undefined && Math.abs(gap) > doubt };
}

export function TheoryValue({ metric, isApproximate }: Counterpart) {
  return (
    <span title={metric.note}>
      {isApproximate && "≈ "}
      {formatValue(metric.value, metric.unit)}
    </span>
  );
}
