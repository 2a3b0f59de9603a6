// A sweep, theory's curves for it, and their chart.
import { metricIn, type Sweep } from "../engine/results";
import { formatValue } from "../ui/format";
import { currentBasis } from "./basis";
import { type Chart, type Curve, MOST_CURVES, seriesColour } from "./chart";
import { createInquiry } from "./inquiry";
import { runOptions } from "./settings";
import { suffixOf, write } from "./written";

export const sweepRun = createInquiry<Sweep>("sweep", { exports: true });
/** At the sweep's own points; and between them, where the model takes such values and is small. */
export const coarseTheory = createInquiry<Sweep>("sweep");
export const fineTheory = createInquiry<Sweep>("sweep");

const SMOOTH_POINTS = 60;
const MOST_THEORY_VALUES = 100_000;

function finerValues({ axes: [axis], points }: Sweep): string | null {
  const values = [...new Set(points.map(({ set }) => set[axis?.name ?? ""]))];
  if (!axis || values.length < 2 || !values.every((value) => typeof value === "number")) return null;
  const steps = Math.ceil(SMOOTH_POINTS / (values.length - 1));
  if (steps < 2 || steps * points.length * Object.keys(points[0]?.metrics ?? {}).length > MOST_THEORY_VALUES)
    return null;
  // Whole numbers may be counts, which take nothing between.
  const isWhole = (axis.unit === "" || axis.unit === "B") && values.every(Number.isInteger);
  const finer = values
    .sort((one, other) => one - other)
    .flatMap((from, index) =>
      Array.from({ length: steps }, (_, step) => from + (((values[index + 1] ?? from) - from) * step) / steps),
    )
    .map((value) => write(isWhole ? Math.round(value) : value, suffixOf(axis.unit)));
  return `${axis.name}=${[...new Set(finer)].join(",")}`;
}

export async function startSweep(vary: string[], method: string): Promise<void> {
  const basis = currentBasis();
  const varied = vary.map((axis) => axis.slice(0, axis.indexOf("=") + 1));
  const set = basis.sets.filter((setting) => !varied.some((name) => setting.startsWith(name)));
  for (const inquiry of [sweepRun, coarseTheory, fineTheory]) inquiry.clear();
  void sweepRun.start({ set, vary, ...runOptions(method) }, basis).then((found) => {
    if (found && found.answer?.status !== 0) coarseTheory.cancel();
  });
  if (method === "tfa") return;
  const options = { set, ...runOptions("analytic") };
  const coarse = await coarseTheory.start({ ...options, vary }, basis);
  const finer = coarse?.result && !coarse.result.partial && finerValues(coarse.result);
  if (finer) await fineTheory.start({ ...options, vary: [finer, ...vary.slice(1)] }, basis);
}

/** The points by the value of the second parameter, as "servers = 2"; with only one, by "". */
function familiesOf({ axes: [, second], points }: Sweep): Map<string, Sweep["points"]> {
  const families = new Map<string, Sweep["points"]>();
  for (const point of points) {
    const value = second && point.set[second.name];
    const label = second
      ? `${second.name} = ${typeof value === "number" ? formatValue(value, second.unit, 6) : value}`
      : "";
    if (!families.get(label)?.push(point)) families.set(label, [point]);
  }
  return families;
}

export function sweepChart(
  sweep: Sweep,
  theory: Sweep | null,
  title: string,
  paths: string[],
): Chart & { omitted: number } {
  const { name = "", unit = "" } = sweep.axes[0] ?? {};
  const isScale = sweep.points.every(({ set }) => typeof set[name] === "number");
  const along = (points: Sweep["points"] = [], path: string) =>
    points
      .flatMap((point) => {
        const metric = metricIn(point, path);
        return metric ? [{ x: point.set[name] ?? "", metric }] : [];
      })
      .sort((one, other) => (isScale ? Number(one.x) - Number(other.x) : 0));
  const families = familiesOf(sweep);
  const ofTheory = theory && familiesOf(theory);
  const wanted = paths.flatMap((path) => [...families.keys()].map((family) => ({ path, family })));
  const curves = wanted.slice(0, MOST_CURVES).flatMap(({ path, family }, index): Curve[] => {
    const label =
      [paths.length > 1 && path, family].filter(Boolean).join(", ") || sweep.method.replace("analytic", "points");
    const colour = seriesColour(index);
    const formula = along(ofTheory?.get(family), path);
    const hasTheory = formula.some(({ metric }) => Number.isFinite(metric.value));
    const own: Curve = {
      label,
      colour,
      form: hasTheory || !isScale ? "dots" : "joined",
      points: along(families.get(family), path),
    };
    const beside: Curve = {
      label: "theory",
      colour: wanted.length > 1 ? colour : "var(--ink)",
      form: "theory",
      points: formula,
    };
    return hasTheory ? [own, beside] : [own];
  });
  const y = { label: title, unit: curves[0]?.points[0]?.metric.unit ?? "" };
  return { x: { label: name, unit }, y, curves, omitted: Math.max(0, wanted.length - MOST_CURVES) };
}
