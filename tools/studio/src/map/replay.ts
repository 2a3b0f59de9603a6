// A run in which the network changes, window by window: each link's load, and what has failed.
import { useMemo } from "react";
import { create } from "zustand";
import { createInquiry } from "../answers/inquiry";
import { runOptions, useSettings } from "../answers/settings";
import type { Results } from "../engine/results";
import { failedWithin } from "../../../pictures/playback/changes.js";
import { notify } from "../state/notices";
import type { Topology } from "./topology";

const WINDOWS = 80;

export interface MapFrame {
  index: number;
  count: number;
  /** In seconds. `last` is the window's last instant, just before `to`. */
  from: number;
  to: number;
  last: number;
  /** By the paths of blocks. */
  loads: ReadonlyMap<string, number>;
  failed: ReadonlySet<string>;
}

export const replayRun = createInquiry<Results>("run");
export const useReplay = create(() => ({ index: 0, isPlaying: false }));

export function closeReplay(): void {
  replayRun.clear();
  useReplay.setState({ index: 0, isPlaying: false });
}

/** Runs the model once more from its start. `path` is that of the network's galaxy. */
export async function openReplay({ stop }: Topology, path: string): Promise<void> {
  const { seed = null } = runOptions("simulation");
  const show = `${path && `${path}.`}link[*].utilization`;
  const finding = await replayRun.start({ seed, stop, warmup: "0s", every: stop / WINDOWS, show });
  if (finding?.result) return useReplay.setState({ index: 0, isPlaying: true });
  if (!finding) return;
  const fault = finding.answer?.diagnostics.find(({ severity }) => severity === "error")?.message;
  notify(`There is nothing to play: ${fault ?? "the run was stopped"}`, "error");
  closeReplay();
}

replayRun.use.subscribe(({ isStale }) => isStale && closeReplay());
useSettings.subscribe((now, before) => (now.seed !== before.seed || now.stop !== before.stop) && closeReplay());

export function useFrame(topology: Topology): MapFrame | null {
  const series = replayRun.use(({ finding }) => finding?.answer?.result?.series);
  const index = useReplay((replay) => replay.index);
  return useMemo(() => {
    const ends = Object.values(series ?? {})[0]?.time ?? [];
    const [from = 0, to] = [ends[index - 1], ends[index]];
    if (!series || to === undefined) return null;
    const loads = new Map<string, number>();
    for (const { block } of topology.links) {
      const load = series[`${block}.utilization`]?.value[index];
      if (typeof load === "number") loads.set(block, load);
    }
    const last = to * (1 - 1e-9);
    return { index, count: ends.length, from, to, last, loads, failed: failedWithin(topology, from, last) };
  }, [series, index, topology]);
}
