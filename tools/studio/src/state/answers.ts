// The last run's results, for everything that shows them.
import { create } from "zustand";
import type { Diagnostic } from "../engine/request";
import type { Results } from "../engine/results";

interface Answers {
  /** Partial while a run is under way. It has the metrics of the current sheet's blocks. */
  results: Results | null;
  /** The analytic method's, where that applies. */
  theory: Results | null;
  /** Of the run. */
  diagnostics: Diagnostic[];
  /** The model has changed since, in more than its layout. */
  isStale: boolean;
  /** The sliders' values, as the option `set` takes them. */
  sets: string[];
}

export const useAnswers = create<Answers>(() => ({
  results: null,
  theory: null,
  diagnostics: [],
  isStale: false,
  sets: [],
}));
