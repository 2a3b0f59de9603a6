// The options that every run, sweep and search shares, and the tab that is shown.
import { create } from "zustand";
import type { Options } from "../engine/request";
import { useProject } from "../state/project";

export const METHODS = [
  { value: "simulation", label: "Simulation", title: "simulation" },
  { value: "analytic", label: "Theory", title: "queueing theory" },
  { value: "tfa", label: "Traffic flow", title: "traffic-flow analysis" },
];

export const methodTitle = (method: string): string => METHODS.find(({ value }) => value === method)?.title ?? method;

/** As typed. What is empty is left to the model. */
export const USUAL = {
  method: "simulation",
  stop: "",
  warmup: "",
  seed: "",
  replications: "",
  precision: "",
  watch: "",
  percentiles: "",
};

export const useSettings = create(() => USUAL);

export type Tab = "Results" | "Sweep" | "Compare" | "Size" | "Optimise" | "Plan" | "Histogram" | "Over time";

export const useTab = create<{ tab: Tab }>(() => ({ tab: "Results" }));

useProject.subscribe((now, before) => {
  if (now.id === before.id) return;
  useSettings.setState(USUAL);
  useTab.setState({ tab: "Results" });
});

/** Those that the method can honour. */
export function runOptions(method = useSettings.getState().method): Options {
  const { stop, warmup, seed, replications, precision, watch, percentiles } = useSettings.getState();
  const given = (text: string) => text.trim() || null;
  const times = { stop: given(stop), warmup: given(warmup) };
  if (method !== "simulation") return { method, ...times };
  // Nobody means 200% by a bare 2.
  const share = Number(precision) >= 1 ? `${Number(precision)}%` : given(precision);
  return {
    ...times,
    seed: given(seed),
    replications: given(replications),
    precision: share,
    watch: share && given(watch),
    percentiles: given(percentiles.replace(/[\s,%]+/g, " "))?.replaceAll(" ", ",") ?? null,
  };
}
