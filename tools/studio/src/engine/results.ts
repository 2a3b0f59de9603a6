// What `run`, `sweep`, `size` and `optimize` give, as doc/commands.md, doc/sweeps.md and doc/decisions.md define it,
// with the annotations of doc/requests.md.

export interface Metric {
  /** Null if it is undefined. It may be infinite. */
  value: number | null;
  ci95: number | null;
  unit: string;
  note?: string;
  upper95?: number;
  lower95?: number;
  /** The run was too short for an honest interval. */
  too_short?: boolean;
  /** The path of its block; "" for the universe. */
  block?: string;
  /** Its place in the results' `descriptions`. */
  description?: number;
  /** It is inside a galaxy that does not export it. */
  inner?: boolean;
  /** The largest difference from another method that chance explains. */
  doubt?: number;
}

export interface Description {
  doc: string | null;
  detail: boolean;
  has_histogram: boolean;
}

/** Blocks whose names differ only within brackets. `shown` has those that the program's table gives a row. */
export interface Family {
  glob: string;
  blocks: string[];
  shown: string[];
}

export interface Series {
  unit: string;
  time: number[];
  value: (number | null)[];
  ci95: (number | null)[];
}

export interface Histogram {
  unit: string;
  low: number[];
  high: number[];
  count: number[];
}

export interface Results {
  model: string;
  method: string;
  metrics: Record<string, Metric>;
  descriptions?: Description[];
  /** The arrays that are too large to list. */
  families?: Family[];
  series?: Record<string, Series>;
  histograms?: Record<string, Histogram>;
  run: {
    seed: number;
    replications: number;
    events: number;
    fingerprint: string;
    warmup: number;
    stop: number;
    partial: boolean;
  };
}

export interface Difference extends Metric {
  /** Only for the metrics that are judged. */
  verdict?: "better" | "worse" | "lower" | "higher" | "unsure" | "same";
  /** The same in words. */
  remark?: string;
}

export interface Sweep {
  model: string;
  method: string;
  partial: boolean;
  points: {
    set: Record<string, number | string | null>;
    metrics: Record<string, Metric>;
    /** If it is paired: the point's name, and its metrics less the first point's. */
    design?: string;
    differences?: Record<string, Difference>;
  }[];
  comparisons?: number;
  axes: { name: string; unit: string }[];
  /** The main metrics that best tell the points apart. */
  telling: string[];
}

export interface Sizing extends Partial<Results> {
  answer: Record<string, number> | null;
  nearest?: Record<string, number> | null;
  /** Of the parameter. */
  unit: string;
  attempts: {
    set: Record<string, number>;
    verdict: "met" | "missed" | "unsure";
    replications: number;
    goals: Record<string, Metric>;
  }[];
}

export interface Optimum extends Partial<Results> {
  answer: Record<string, number | string> | null;
  /** The headline first. */
  summary: string[];
  /** Of the parameters. */
  units: Record<string, string>;
  designs: {
    set: Record<string, number | string>;
    verdict: "answer" | "met" | "unsure" | "missed" | "unstable" | "undefined" | "failed";
    remark: string;
    objective: Metric;
    goals: Record<string, Metric>;
    runs: number;
    failure?: string;
    /** The program's table has it. */
    notable: boolean;
  }[];
}

/** Paths are the user's words, so "constructor" must not find what every object inherits. */
export function metricIn(results: Pick<Results, "metrics"> | null | undefined, path: string): Metric | undefined {
  return results && Object.hasOwn(results.metrics, path) ? results.metrics[path] : undefined;
}
