// Numbers as the program's tables print them; tests/format.spec.ts holds the two together.
import type { Metric } from "../engine/results";

const SMALLER = ["", "m", "u", "n", "p"];
const LARGER = ["", "k", "M", "G", "T"];

export const SECONDS_IN = { ps: 1e-12, ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 };

let timeUnit: [name: string, seconds: number] | undefined;

/** The open model's `time_unit`, in which all times and rates are then given. */
export function setTimeUnit(name: string | undefined): void {
  timeUnit = Object.entries(SECONDS_IN).find(([known]) => known === name);
}

/** JavaScript rounds an exact tie away from zero, and C to the even digit. */
function rounded(value: number, digits: number): number {
  const [mantissa = "", exponent] = value.toExponential(60).split("e");
  const end = mantissa.indexOf(".") + digits;
  const kept = mantissa.slice(0, end);
  const isTieAfterEven = /^50*$/.test(mantissa.slice(end)) && /[02468]\.?$/.test(kept);
  return Number(isTieAfterEven ? `${kept}e${exponent}` : value.toPrecision(digits));
}

/** C's `%.*g`. */
function general(value: number, digits: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  const near = rounded(value, digits);
  const [mantissa, exponent = 0] = near.toExponential().split("e").map(Number);
  if (exponent >= -4 && exponent < digits) return String(near);
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** The multiple of a result's unit that suits a magnitude: for 0.02 s, "ms" and 0.001. */
export function scaledUnit(magnitude: number, unit: string): { name: string; factor: number } {
  if (unit === "fraction" || unit === "%") return { name: "%", factor: 0.01 };
  if (timeUnit && unit === "s") return { name: timeUnit[0], factor: timeUnit[1] };
  if (timeUnit && unit === "1/s") return { name: `1/${timeUnit[0]}`, factor: 1 / timeUnit[1] };
  const prefixes = unit === "s" ? SMALLER : unit === "B" || unit === "bit/s" ? LARGER : [""];
  const factorOf = (rung: number) => Number(`1e${prefixes === SMALLER ? -3 * rung : 3 * rung}`);
  const climbs = (rung: number) =>
    prefixes === SMALLER ? magnitude > 0 && magnitude < factorOf(rung) : magnitude >= factorOf(rung + 1);
  let rung = 0;
  while (rung + 1 < prefixes.length && Number.isFinite(magnitude) && climbs(rung)) rung++;
  return { name: `${prefixes[rung]}${unit}`, factor: factorOf(rung) };
}

function quantity(value: number, unit: string, digits: number): string {
  const { name, factor } = scaledUnit(Math.abs(rounded(value, digits)), unit);
  const number = value / factor;
  const isWhole = Math.abs(rounded(number, digits)) >= 10 ** digits && Math.abs(number) < 1e15;
  const text = isWhole ? number.toFixed(0) : general(number, digits);
  return name.startsWith("1/") ? text + name.slice(1) : name === "%" || !name ? text + name : `${text} ${name}`;
}

/** "3.997 s", "80.06%", "inf s"; "-" for what is undefined. The value is in base units, as results give it. */
export function formatValue(value: number | null | undefined, unit: string | null = "", digits = 4): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "-";
  const size = Math.abs(value);
  // A loss of 1e-7 is not thought of as 1e-5%.
  const shown = (unit === "fraction" || unit === "%") && size > 0 && size < 1e-5 ? "" : (unit ?? "");
  if (!shown && size >= 10 ** (digits - 1) && size < 1e15)
    return rounded(value, String(Math.floor(size)).length).toLocaleString("en-US");
  return quantity(value, shown, digits);
}

/** What stands beside a value: "± 263 ms", "± ?", a bound such as "<0.0019%", or nothing. */
export function formatError({ ci95, unit, upper95, lower95, too_short }: Metric): string {
  if (upper95 !== undefined) return `<${formatValue(upper95, "%", 2)}`;
  if (lower95 !== undefined) return `>${quantity(lower95, "%", Math.min(17, 1 + Math.ceil(-Math.log10(1 - lower95))))}`;
  if (too_short) return "± ?";
  return ci95 ? `± ${formatValue(ci95, unit, 2)}` : "";
}

export function formatMetric(metric: Metric): string {
  return `${formatValue(metric.value, metric.unit)} ${formatError(metric)}`.trimEnd();
}
