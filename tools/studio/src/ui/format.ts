// Estimates as the program's tables print them; tests/format.spec.ts holds the two together.
import { formatValue, quantity } from "../../../pictures/playback/format.js";
import type { Metric } from "../engine/results";

export { formatTime, formatValue, scaledUnit, SECONDS_IN, setTimeUnit } from "../../../pictures/playback/format.js";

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
