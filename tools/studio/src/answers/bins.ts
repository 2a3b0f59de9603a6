// The engine's narrow buckets, gathered into bars or summed into a tail, as a drawing.
import * as Plot from "@observablehq/plot";
import type { Histogram } from "../engine/results";
import { formatValue } from "../ui/format";
import { axisOf, type Drawing, type Logs, seriesColour } from "./chart";
import { roundUp, tidy } from "./written";

interface Bucket {
  low: number;
  high: number;
  /** Of all observations. */
  share: number;
}

const BARS = 60;
/** Where a linear axis ends, as in the program's plots. */
const REACH = 0.995;

export const observationsIn = ({ count }: Histogram): number => count.reduce((sum, one) => sum + one, 0);

function bucketsOf(histogram: Histogram): Bucket[] {
  const total = observationsIn(histogram);
  return histogram.count.map((count, index) => ({
    low: histogram.low[index] ?? 0,
    high: histogram.high[index] ?? 0,
    share: count / total,
  }));
}

const shareOf = (buckets: Bucket[]): number => buckets.reduce((sum, { share }) => sum + share, 0);

function edgesOf(buckets: Bucket[], logs: Logs): number[] {
  let below = 0;
  const [first, last] = [buckets[0]?.low ?? 0, buckets.at(-1)?.high ?? 0];
  if (logs.x) {
    const [from, to] = [Math.floor(Math.log10(first) * 8), Math.floor(Math.log10(last) * 8) + 1];
    return Array.from({ length: to - from + 1 }, (_, index) => 10 ** ((from + index) / 8));
  }
  const most = REACH * shareOf(buckets);
  const reach = logs.y ? last : (buckets.find(({ share }) => (below += share) >= most)?.high ?? last);
  const width = roundUp((reach - Math.min(0, first)) / BARS || 1);
  const start = Math.floor(Math.min(0, first) / width);
  return Array.from({ length: Math.floor(reach / width) + 2 - start }, (_, index) => tidy((start + index) * width));
}

/** A bucket that straddles an edge is shared out evenly. */
function gather(buckets: Bucket[], edges: number[]): Bucket[] {
  return edges.slice(1).map((high, index) => {
    const low = edges[index] ?? 0;
    const part = (bucket: Bucket) =>
      bucket.high > bucket.low
        ? Math.max(0, Math.min(high, bucket.high) - Math.max(low, bucket.low)) / (bucket.high - bucket.low)
        : Number(bucket.low >= low && bucket.low < high);
    return { low, high, share: buckets.reduce((sum, bucket) => sum + bucket.share * part(bucket), 0) };
  });
}

const percent = (share: number): string => formatValue(share, "fraction", 3);

export interface Distribution {
  path: string;
  histogram: Histogram;
  mean: number | null;
}

const NOTHING: Drawing = { options: {}, keys: [], note: "", obstacle: "Nothing was observed in this run." };

function frame({ path, histogram, mean }: Distribution, ends: number[], logs: Logs) {
  const across = axisOf({ label: path, unit: histogram.unit }, ends, logs.x);
  const hasMean = mean !== null && Number.isFinite(mean) && (!logs.x || mean > 0);
  return {
    ...across,
    rule: hasMean ? Plot.ruleX([mean / across.factor], { strokeDasharray: "5 4" }) : null,
    keys: hasMean
      ? [{ label: `mean ${formatValue(mean, histogram.unit)}`, colour: "var(--ink)", sign: "dashes" as const }]
      : [],
  };
}

export function drawBars(distribution: Distribution, logs: Logs): Drawing {
  const { unit } = distribution.histogram;
  const buckets = bucketsOf(distribution.histogram);
  // Jobs that never wait would dwarf the first bar, and are a fact of their own.
  const zeros = shareOf(buckets.filter(({ low, high }) => low === 0 && high === 0));
  const rest = buckets.filter(({ low, high }) => (logs.x ? low > 0 : low !== 0 || high !== 0));
  if (!rest.length) return zeros ? { ...NOTHING, obstacle: "Every observation is exactly 0." } : NOTHING;
  const edges = edgesOf(rest, logs);
  const bars = gather(rest, edges).filter(({ share }) => share > 0);
  const { scale, factor, rule, keys } = frame(distribution, edges, logs);
  const up = axisOf({ label: "Share", unit: "fraction" }, [1], logs.y);
  const floor = logs.y ? Math.min(...bars.map(({ share }) => share)) / 3 : 0;
  const place = { x1: ({ low }: Bucket) => low / factor, x2: ({ high }: Bucket) => high / factor };
  const y = ({ share }: Bucket) => share / up.factor;
  const title = ({ low, high, share }: Bucket) =>
    `${formatValue(low, unit)} to ${formatValue(high, unit)}: ${percent(share)}`;
  const beyond = shareOf(rest) - shareOf(bars);
  const notes = [
    zeros > 0 && `${percent(zeros)} are exactly 0`,
    beyond > 1e-9 && `${percent(beyond)} lie beyond the plot`,
  ];
  const marks = [
    Plot.rect(bars, {
      ...place,
      y1: floor / up.factor,
      y2: y,
      fill: seriesColour(0),
      insetRight: 0.6,
      ariaLabel: title,
    }),
    rule,
    Plot.tip(bars, Plot.pointerX({ ...place, y, title })),
  ];
  const key = {
    label: zeros ? "observations other than 0" : "observations",
    colour: seriesColour(0),
    sign: "bar" as const,
  };
  return { options: { x: scale, y: up.scale, marks }, keys: [key, ...keys], note: notes.filter(Boolean).join(", ") };
}

export function drawTail(distribution: Distribution, logs: Logs): Drawing {
  const { unit } = distribution.histogram;
  const buckets = bucketsOf(distribution.histogram);
  let above = 0;
  const steps = buckets
    .toReversed()
    .flatMap(({ low, high, share }) => {
      const upper = { x: high, share: above };
      above += share;
      return high > low ? [upper, { x: low, share: above }] : [upper];
    })
    .filter(({ x, share }) => (!logs.x || x > 0) && (!logs.y || share > 0))
    .reverse();
  if (!steps.length) return NOTHING;
  const { scale, factor, rule, keys } = frame(
    distribution,
    steps.map(({ x }) => x),
    logs,
  );
  const up = axisOf({ label: "Share above", unit: "fraction" }, [1], logs.y);
  type Step = (typeof steps)[number];
  const at = { x: ({ x }: Step) => x / factor, y: ({ share }: Step) => share / up.factor };
  const title = ({ x, share }: Step) => `${percent(share)} are above ${formatValue(x, unit)}`;
  const marks = [
    Plot.line(steps, { ...at, stroke: seriesColour(0) }),
    rule,
    Plot.tip(steps, Plot.pointerX({ ...at, title })),
  ];
  return { options: { x: scale, y: { ...up.scale, zero: !logs.y }, marks }, keys, note: "" };
}
