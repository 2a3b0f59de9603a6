// Each block's utilization in the last run, with its band of colour; and each state's share of the time.
import { create } from "zustand";
import { usePlayer } from "../playback/player";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import type { Load, LoadBand } from "./drawing/Symbols";
import { useShown } from "./shown";
import { asTried, useTried } from "./tried";

export const useLoads = create<{ loads: ReadonlyMap<string, Load>; shares: ReadonlyMap<string, number> }>(() => ({
  loads: new Map(),
  shares: new Map(),
}));

/** The bands go by the whole percentage that is printed. */
export const bandOf = (percent: number, bands: readonly LoadBand[]): LoadBand | undefined =>
  bands.findLast(({ from }) => percent >= Math.round(100 * from));

function update(): void {
  // The animation shows one moment, and draws its jobs where the loads would stand.
  const isHidden = usePlayer.getState().timeline || useTried.getState().isReshaped;
  const metrics = (!isHidden && useAnswers.getState().results?.metrics) || {};
  const bands = useModel.getState().vocabulary?.load_bands ?? [];
  const before = useLoads.getState().loads;
  const loads = new Map<string, Load>();
  const { sheet } = useShown.getState();
  for (const { name, paths } of sheet ? asTried(sheet).blocks : []) {
    const values = paths.flatMap((path) => metrics[`${path}.utilization`]?.value ?? []);
    // A stack has its busiest member's.
    const percent = Math.round(100 * values.reduce((a, b) => Math.max(a, b), -Infinity));
    const [band, old] = [bandOf(percent, bands), before.get(name)];
    if (band) loads.set(name, old?.percent === percent ? old : { percent, band });
  }
  if (loads.size + before.size > 0) useLoads.setState({ loads });
  const shares = new Map<string, number>();
  for (const { name } of sheet?.kind === "machine" ? sheet.blocks : []) {
    const share = metrics[`${sheet?.path}.share[${name}]`]?.value;
    if (typeof share === "number") shares.set(name, share);
  }
  if (shares.size + useLoads.getState().shares.size > 0) useLoads.setState({ shares });
}

useAnswers.subscribe((now, before) => now.results !== before.results && update());
usePlayer.subscribe((now, before) => now.timeline !== before.timeline && update());
useTried.subscribe(update);
useShown.subscribe((now, before) => now.sheet !== before.sheet && update());
