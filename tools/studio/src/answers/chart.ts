// Curves of metrics with their intervals, as Observable Plot draws them.
import * as Plot from "@observablehq/plot";
import type { Metric } from "../engine/results";
import { formatMetric, formatValue, scaledUnit } from "../ui/format";
import { accuracyOf } from "./Figures";
import type { Key } from "./legend";

export interface ChartPoint {
  /** In the axis's base unit, or a word. */
  x: number | string;
  metric: Metric;
}

export interface Curve {
  label: string;
  colour: string;
  /** Dots with error bars, alone or joined; a line in its band; or theory's line. */
  form: "dots" | "joined" | "band" | "theory";
  points: ChartPoint[];
}

export interface Axis {
  label: string;
  unit: string;
}

export interface Logs {
  x: boolean;
  y: boolean;
}

export interface Drawing {
  options: Plot.PlotOptions;
  keys: Key[];
  /** On what is left out. */
  note: string;
  /** Why there is nothing to draw. */
  obstacle?: string;
}

export interface Chart {
  x: Axis;
  y: Axis;
  curves: Curve[];
  /** A level and a place to mark. */
  limit?: { y: number; label: string };
  mark?: number;
}

export const MOST_CURVES = 8;
export const seriesColour = (index: number): string => `var(--series-${index % MOST_CURVES})`;

const isFinite = (value: unknown): value is number => Number.isFinite(value);
const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), -Infinity);
const smallest = (values: number[]): number => -largest(values.map((value) => -value));

/** The scale of an axis that is drawn in a handy multiple of its unit, and that multiple. */
export function axisOf({ label, unit }: Axis, values: number[], isLog: boolean) {
  // Rare losses are thought of as 1e-6, and not in percent.
  const { name, factor } =
    isLog && unit === "fraction" ? { name: "", factor: 1 } : scaledUnit(largest(values.map(Math.abs)), unit);
  const scale: Plot.ScaleOptions = {
    label: name ? `${label} (${name})` : label,
    labelArrow: "none",
    type: isLog ? "log" : "linear",
    tickFormat: isLog ? "~g" : undefined,
  };
  return { scale, factor };
}

export const isExact = ({ points }: Curve): boolean =>
  points.every(({ metric }) => metric.value === null || /^(exact|unstable)$/.test(accuracyOf(metric)));

interface Spot {
  x: number | string;
  y: number;
  low: number;
  high: number;
  shape: "sure" | "unsure" | "bound";
  tip: string;
}

/** What cannot be drawn is NaN, which breaks a line. */
function spotOf({ x, metric }: ChartPoint, label: string, axis: Axis, logs: Logs): Spot {
  const isBound = logs.y && metric.upper95 !== undefined;
  const value = isBound ? metric.upper95 : metric.value;
  const fits = isFinite(value) && (!logs.y || value > 0) && (!logs.x || typeof x === "string" || x > 0);
  const y = fits ? value : NaN;
  const place = `${axis.label} = ${typeof x === "string" ? x : formatValue(x, axis.unit, 6)}`;
  return {
    x,
    y,
    low: isBound ? NaN : (metric.lower95 ?? y - (metric.ci95 ?? NaN)),
    high: metric.upper95 ?? y + (metric.ci95 ?? NaN),
    shape: isBound ? "bound" : metric.too_short ? "unsure" : "sure",
    tip: [place, `${label}: ${formatMetric(metric)}`, metric.note].filter(Boolean).join("\n"),
  };
}

function marksOf(curve: Curve, spots: Spot[]): Plot.Markish[] {
  const { form, colour } = curve;
  const at = { x: "x", y: "y" };
  const range = { x: "x", y1: "low", y2: "high", clip: true };
  if (form === "theory")
    return [
      Plot.line(spots, {
        ...at,
        stroke: colour,
        strokeDasharray: isExact(curve) ? undefined : "5 4",
        clip: true,
        ariaLabel: () => curve.label,
      }),
    ];
  if (form === "band") {
    const alone = spots.filter((_, index) => !isFinite(spots[index - 1]?.y) && !isFinite(spots[index + 1]?.y));
    return [
      Plot.areaY(spots, { ...range, fill: colour, fillOpacity: 0.2 }),
      Plot.line(spots, { ...at, stroke: colour }),
      Plot.dot(alone, { ...at, fill: colour, r: 2 }),
    ];
  }
  const shaped = (shape: Spot["shape"]) => spots.filter((spot) => spot.shape === shape);
  return [
    form === "joined" ? Plot.line(spots, { ...at, stroke: colour, strokeWidth: 1, strokeOpacity: 0.35 }) : null,
    Plot.ruleX(spots, { ...range, stroke: colour, strokeWidth: 1.5 }),
    Plot.dot(shaped("sure"), { ...at, fill: colour, ariaLabel: "tip" }),
    Plot.dot(shaped("unsure"), { ...at, stroke: colour, fill: "var(--panel)", ariaLabel: "tip" }),
    Plot.dot(shaped("bound"), { ...at, stroke: colour, symbol: "triangle", rotate: 180, ariaLabel: "tip" }),
  ];
}

/** Theory soars near a full load, so the measured points decide what is in view. */
function domainOf(measured: Spot[], others: Spot[], limit: number | undefined, isLog: boolean): [number, number] {
  const own = measured.some(({ y }) => isFinite(y)) ? measured : others;
  const values = [
    ...own.flatMap(({ y, low, high }) => [y, y < 0 || isLog ? low : Math.max(low, 0), high]),
    limit,
  ].filter(isFinite);
  const shown = values.filter((value) => !isLog || value > 0);
  const [least, most] = [smallest(shown), largest(shown)];
  const near = others.map(({ y }) => y).filter((y) => (isLog ? y > least / 1e3 && y < most * 10 : y < most * 1.5));
  const top = Math.max(most, largest(near));
  if (isLog) return [Math.min(least, smallest(near)) / 1.3, top * 1.3];
  return [Math.min(0, least), top > 0 ? top : least < 0 ? 0 : 1];
}

function keysOf(curves: Curve[], spots: Spot[], limit: Chart["limit"]): Key[] {
  const has = (shape: Spot["shape"]) => spots.some((spot) => spot.shape === shape && isFinite(spot.y));
  const theory = curves.filter(({ form }) => form === "theory");
  const measured = curves.filter(({ form }) => form !== "theory");
  const theoryKey = (exact: boolean): Key[] =>
    theory.some((curve) => isExact(curve) === exact)
      ? [
          {
            label: exact ? "theory, exact" : "theory, approximate",
            colour: "var(--ink)",
            sign: exact ? "line" : "dashes",
          },
        ]
      : [];
  return [
    ...measured.map(({ label, colour, form }): Key => ({ label, colour, sign: form === "band" ? "line" : "dot" })),
    ...theoryKey(true),
    ...theoryKey(false),
    ...(has("unsure") ? [{ label: "too short for an interval", colour: "var(--faint)", sign: "ring" } as const] : []),
    ...(has("bound") ? [{ label: "never seen: at most", colour: "var(--faint)", sign: "wedge" } as const] : []),
    ...(limit ? [{ label: limit.label, colour: "var(--ink)", sign: "dashes" } as const] : []),
  ];
}

export function drawChart({ x, y, curves, limit, mark }: Chart, logs: Logs): Drawing {
  const places = curves.flatMap(({ points }) => points.map((point) => point.x));
  const isScale = places.every((place) => typeof place === "number");
  const placed = curves.map((curve) => ({
    curve,
    spots: curve.points.map((point) => spotOf(point, curve.label, x, logs)),
  }));
  const spotsOf = (isTheory: boolean) =>
    placed.flatMap(({ curve, spots }) => ((curve.form === "theory") === isTheory ? spots : []));
  const [measured, theory] = [spotsOf(false), spotsOf(true)];
  const drawn = [...measured, ...theory].filter((spot) => isFinite(spot.y));
  const missing = measured.filter((spot) => !isFinite(spot.y)).length;
  const reason = logs.x || logs.y ? "undefined, infinite or off the log scale" : "undefined or infinite";
  if (!drawn.length) return { options: {}, keys: [], note: "", obstacle: `Every value is ${reason}.` };
  const domain = domainOf(measured, theory, limit?.y, logs.y);
  const numbers = places.filter(isFinite).filter((place) => !logs.x || place > 0);
  const across = axisOf(x, numbers, logs.x);
  const up = axisOf(y, domain, logs.y);
  const wordOf = (place: number | string) => (typeof place === "string" ? place : formatValue(place, x.unit, 6));
  const scaled = (spot: Spot): Spot => ({
    ...spot,
    x: isScale ? Number(spot.x) / across.factor : wordOf(spot.x),
    y: spot.y / up.factor,
    low: Math.max(spot.low, domain[0]) / up.factor,
    high: spot.high / up.factor,
  });
  const tipped = drawn.filter((spot) => spot.y <= domain[1] && spot.y >= domain[0]);
  const areWhole = numbers.every((place) => Number.isInteger(place / across.factor));
  const options: Plot.PlotOptions = {
    x: isScale
      ? {
          ...across.scale,
          inset: 8,
          ...(areWhole &&
            !logs.x && { tickFormat: (tick: number) => (Number.isInteger(tick) ? formatValue(tick) : "") }),
        }
      : { type: "point", label: x.label, domain: [...new Set(places.map(wordOf))] },
    y: { ...up.scale, domain: domain.map((end) => end / up.factor), nice: !logs.y },
    marks: [
      limit && (!logs.y || limit.y > 0) ? Plot.ruleY([limit.y / up.factor], { strokeDasharray: "5 4" }) : null,
      mark === undefined
        ? null
        : Plot.ruleX([mark / across.factor], { stroke: "var(--good)", strokeOpacity: 0.3, strokeWidth: 7 }),
      ...[true, false].flatMap((isTheory) =>
        placed.flatMap(({ curve, spots }) =>
          (curve.form === "theory") === isTheory ? marksOf(curve, spots.map(scaled)) : [],
        ),
      ),
      Plot.tip(tipped.map(scaled), Plot.pointer({ x: "x", y: "y", title: "tip", lineWidth: 32, maxRadius: 60 })),
    ],
  };
  const note = missing ? `${missing} not drawn: ${reason}` : "";
  return { options, keys: keysOf(curves, measured, limit), note };
}
