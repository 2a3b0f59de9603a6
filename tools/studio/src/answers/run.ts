// The model's run, with theory beside it and the inside of its galaxies. It keeps state/answers.ts filled.
import type { Results } from "../engine/results";
import { useAnswers } from "../state/answers";
import { currentPath, useView } from "../state/view";
import { currentBasis } from "./basis";
import { blocksOf } from "./blocks";
import { createInquiry } from "./inquiry";
import { runOptions, useSettings } from "./settings";

export const mainRun = createInquiry<Results>("run", { exports: true });
export const theoryRun = createInquiry<Results>("run");
/** The same run with its galaxies as drawn, for the blocks that a twin stood in for. */
export const innerRun = createInquiry<Results>("run");

/** Up to this many metrics, one rerun serves every galaxy. */
const FEW_METRICS = 2000;
/** A slider's answer usually comes sooner, and the figures should not blink on each move. In milliseconds. */
const GRACE = 250;

export function run(): void {
  const basis = currentBasis();
  if (useSettings.getState().method === "simulation") void theoryRun.start(runOptions("analytic"), basis);
  else theoryRun.clear();
  void mainRun.start(runOptions(), basis);
}

export function cancelRun(): void {
  for (const inquiry of [mainRun, theoryRun, innerRun]) inquiry.cancel();
}

/** The answer whose galaxies `innerRun` looks into, and the glob that it asked for. */
let lookedInto: { answer: unknown; show: string } | null = null;

function lookInside(): void {
  const { finding, isStale, progress } = mainRun.use.getState();
  if (lookedInto && lookedInto.answer !== finding?.answer) {
    lookedInto = null;
    innerRun.clear();
  }
  const path = currentPath();
  const result = finding?.answer?.result;
  if (!path || !result || isStale || progress !== null || result.run.partial || result.method !== "simulation") return;
  if ([...blocksOf(result).keys()].some((block) => block.startsWith(`${path}.`))) return;
  // A machine holds no blocks.
  if (
    blocksOf(result)
      .get(path)
      ?.some(({ name }) => name.startsWith("share["))
  )
    return;
  const show = Object.keys(result.metrics).length <= FEW_METRICS ? "*" : `${path}.*`;
  if (lookedInto && (lookedInto.show === "*" || show.startsWith(lookedInto.show.slice(0, -1)))) return;
  lookedInto = { answer: finding.answer, show };
  void innerRun.start({ ...finding.asked.options, show, "as-drawn": true }, finding.basis);
}

function withInner(outer: Results, inner: Results): Results {
  const offset = outer.descriptions?.length ?? 0;
  const added = Object.entries(inner.metrics)
    .filter(([path]) => !Object.hasOwn(outer.metrics, path))
    .map(([path, metric]) => [path, { ...metric, description: offset + (metric.description ?? 0) }] as const);
  return {
    ...outer,
    metrics: { ...outer.metrics, ...Object.fromEntries(added) },
    descriptions: [...(outer.descriptions ?? []), ...(inner.descriptions ?? [])],
    run: { ...outer.run, partial: inner.run.partial && added.length > 0 },
  };
}

let published: { outer: Results | null; inner: Results | null } = { outer: null, inner: null };

function publishResults(): void {
  const { finding } = mainRun.use.getState();
  const outer = finding?.result ?? null;
  const isOfThisRun = lookedInto !== null && lookedInto.answer === finding?.answer && currentPath() !== "";
  const inner = (isOfThisRun && innerRun.use.getState().finding?.result) || null;
  if (outer !== published.outer || inner !== published.inner) {
    published = { outer, inner };
    useAnswers.setState({ results: outer && inner ? withInner(outer, inner) : outer });
  }
  const diagnostics = finding?.answer?.diagnostics;
  if (diagnostics ? diagnostics !== useAnswers.getState().diagnostics : useAnswers.getState().diagnostics.length)
    useAnswers.setState({ diagnostics: diagnostics ?? [] });
}

let grace: number | undefined;

function publishStaleness(): void {
  const { isStale, progress } = mainRun.use.getState();
  const publish = () => {
    clearTimeout(grace);
    grace = undefined;
    if (useAnswers.getState().isStale !== isStale) useAnswers.setState({ isStale });
  };
  if (isStale && progress !== null) grace ??= window.setTimeout(publish, GRACE);
  else publish();
}

function follow(): void {
  lookInside();
  publishResults();
}

mainRun.use.subscribe(() => {
  follow();
  // A slider changes the model and starts its run in one go.
  queueMicrotask(publishStaleness);
});
innerRun.use.subscribe(publishResults);
useView.subscribe((now, before) => now.trail !== before.trail && follow());
theoryRun.use.subscribe(({ finding }) => {
  const theory = finding?.result && !finding.result.run.partial ? finding.result : null;
  if (theory !== useAnswers.getState().theory) useAnswers.setState({ theory });
});
