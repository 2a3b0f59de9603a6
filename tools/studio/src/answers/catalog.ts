// The model's metrics, for picking among them before any run.
import { useEffect, useMemo } from "react";
import type { Results } from "../engine/results";
import { useModel } from "../state/model";
import { type Entry, outerEntries } from "./blocks";
import { createInquiry } from "./inquiry";
import { mainRun } from "./run";
import { useSettings } from "./settings";
import { useUniverse } from "./universe";
import { readWritten, write } from "./written";

/** Metrics are named only once the stars are set up, so this runs the model for a moment. */
const glimpse = createInquiry<Results>("run");

/** The run's `stop` or `warmup`, as the options or else the model have it. */
export function useTime(name: "stop" | "warmup"): string {
  const written = useUniverse(({ universe }) => universe?.attributes[name] ?? "");
  return useSettings((settings) => settings[name].trim()) || written;
}

interface Catalog {
  entries: Entry[];
  results: Results | null;
  /** Whether the entries' values come from a whole run. */
  hasValues: boolean;
}

export function useCatalog(isWanted: boolean): Catalog {
  const ran = mainRun.use(({ finding, isStale }) => (isStale ? null : finding?.answer?.result));
  const simulated = ran?.method === "simulation" ? ran : null;
  const { finding, isStale, progress } = glimpse.use();
  const isRead = useModel(({ standing }) => standing === "current");
  const stop = useTime("stop");
  const isNeeded = isWanted && isRead && !simulated && (!finding || isStale) && progress === null;
  useEffect(() => {
    const whole = readWritten(stop);
    if (isNeeded && glimpse.use.getState().progress === null)
      void glimpse.start({ stop: whole ? write(whole.number / 10_000, whole.suffix) : "1ms", warmup: "0s" });
  }, [isNeeded, stop]);
  const results = simulated ?? finding?.result ?? null;
  return useMemo(() => ({ entries: outerEntries(results), results, hasValues: !!simulated }), [results, simulated]);
}
