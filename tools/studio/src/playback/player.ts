// Fetches films from the engine, and moves through them.
import { useMemo } from "react";
import { create } from "zustand";
import type { Film } from "../../../pictures/playback/film";
import { standingsAfter } from "../../../pictures/playback/signs.js";
import { clockAt, startedBy, timelineOf } from "../../../pictures/playback/timeline.js";
import type { Standing, Timeline } from "../../../pictures/playback/types";
import { type Basis, currentBasis, givesSameAnswers } from "../answers/basis";
import { runOptions, useSettings } from "../answers/settings";
import { asTried } from "../canvas/tried";
import { request } from "../engine/client";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { notify } from "../state/notices";
import { useProject } from "../state/project";

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 64];
const MOVES = 2000;

interface Player {
  timeline: Timeline | null;
  position: number;
  /** Where it is moving to: Infinity while it plays, the end of a step, or null at rest. */
  goal: number | null;
  speed: number;
  isLoading: boolean;
  /** The starts of the films that led up to this one. */
  earlier: number[];
}

const CLOSED = { timeline: null, position: 0, goal: null, isLoading: false, earlier: [] };
export const usePlayer = create<Player>(() => ({ ...CLOSED, speed: 1 }));

export function useStandings({ signs }: Timeline): Map<string, Standing> {
  const started = usePlayer(({ position }) => startedBy(signs, position));
  return useMemo(() => standingsAfter(signs.slice(0, started)), [signs, started]);
}

let loading: AbortController | null = null;
/** Of the film. */
let basis: Basis | null = null;

export function close(): void {
  loading?.abort();
  usePlayer.setState(CLOSED);
}

/** `from` is in seconds, or a quantity as the user typed it. */
async function load(from: number | string, earlier: number[]): Promise<Timeline | null> {
  const sheet = useModel.getState().outline?.sheet;
  if (!sheet) return null;
  loading?.abort();
  const { signal } = (loading = new AbortController());
  const { files, main, sets } = (basis = currentBasis());
  const { seed = null, stop = null, warmup = null } = runOptions("simulation");
  const options = { block: sheet.path || null, from, moves: MOVES, set: sets, seed, stop, warmup };
  usePlayer.setState({ isLoading: true });
  const { result, diagnostics } = await request<Film>(
    { command: "film", arguments: [main], options, files },
    { signal },
  );
  if (signal.aborted) return null;
  if (!result) {
    const fault = diagnostics.find(({ severity }) => severity === "error")?.message;
    notify(`There is nothing to play: ${fault?.replace("--from", "that time") ?? "the engine gave no film"}`, "error");
    if (usePlayer.getState().timeline?.path === sheet.path) usePlayer.setState({ isLoading: false, goal: null });
    else close();
    return null;
  }
  const timeline = timelineOf(result, asTried(sheet));
  usePlayer.setState({ timeline, position: 0, isLoading: false, earlier });
  return timeline;
}

/** The film that follows, or else the first. */
function loadOnward(): Promise<Timeline | null> {
  const { timeline, earlier } = usePlayer.getState();
  const next = timeline?.film.next ?? null;
  return timeline && next !== null ? load(next, [...earlier, timeline.film.from]) : load(0, []);
}

let frame = 0;

function moveTo(goal: number): void {
  usePlayer.setState({ goal });
  cancelAnimationFrame(frame);
  let before = performance.now();
  frame = requestAnimationFrame(function advance(now) {
    const { timeline, position, goal: wanted, speed, isLoading } = usePlayer.getState();
    if (wanted === null) return;
    // A tab that was hidden goes on where it was.
    const seconds = Math.min(0.25, Math.max(0, now - before) / 1000);
    before = now;
    frame = requestAnimationFrame(advance);
    if (!timeline || isLoading) return;
    const end = Math.min(wanted, timeline.length);
    usePlayer.setState({ position: Math.min(end, position + seconds * speed) });
    if (position < end) return;
    if (wanted === Infinity && timeline.film.next !== null) void loadOnward();
    else pause();
  });
}

export const pause = (): void => usePlayer.setState({ goal: null });
export const seek = (position: number): void => usePlayer.setState({ position, goal: null });

export function togglePlay(): void {
  const { timeline, position, goal, isLoading } = usePlayer.getState();
  if (goal === Infinity) return pause();
  if (!isLoading && (!timeline || position >= timeline.length)) void loadOnward();
  moveTo(Infinity);
}

export async function stepForward(): Promise<void> {
  const { timeline, position, goal, isLoading } = usePlayer.getState();
  // Another press does not wait for the step that is under way.
  const done = goal === null || goal === Infinity ? position : goal;
  if (isLoading) return;
  let step = timeline?.steps.find(({ end }) => end > done);
  if (!step && timeline?.film.next !== null) step = (await loadOnward())?.steps[1];
  else seek(done);
  if (!step) return;
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return seek(step.end);
  seek(Math.max(step.start, usePlayer.getState().position));
  moveTo(step.end);
}

export async function stepBack(): Promise<void> {
  const { timeline, position, earlier, isLoading } = usePlayer.getState();
  if (!timeline || isLoading) return;
  const step = timeline.steps.slice(0, startedBy(timeline.steps, position)).findLast(({ end }) => end < position);
  const from = earlier.at(-1);
  if (step || from === undefined) return seek(step?.end ?? 0);
  pause();
  const loaded = await load(from, earlier.slice(0, -1));
  if (loaded) seek(loaded.length);
}

export function goTo(time: number | string): void {
  pause();
  void load(time, []);
}

export function changeSpeed(notches: number): void {
  usePlayer.setState(({ speed }) => ({ speed: SPEEDS[SPEEDS.indexOf(speed) + notches] ?? speed }));
}

function closeIfOutdated(): void {
  const { timeline, isLoading } = usePlayer.getState();
  if ((timeline || isLoading) && basis && !givesSameAnswers(basis, currentBasis())) close();
}

useProject.subscribe((now, before) => (now.id === before.id ? closeIfOutdated() : close()));
useAnswers.subscribe((now, before) => now.sets !== before.sets && closeIfOutdated());
useSettings.subscribe((now, before) => (now.seed !== before.seed || now.stop !== before.stop) && close());

// In another galaxy the same run goes on from the same time.
useModel.subscribe(({ outline }, before) => {
  const { timeline, position, isLoading } = usePlayer.getState();
  if (outline?.sheet.path === before.outline?.sheet.path || !(timeline || isLoading)) return;
  if (!outline || outline.sheet.is_network) close();
  else void load(timeline ? clockAt(timeline, position) : 0, []);
});
