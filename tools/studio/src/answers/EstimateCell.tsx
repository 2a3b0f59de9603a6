// A cell of a table that holds a value and its interval.
import type { Metric } from "../engine/results";
import { formatError, formatValue } from "../ui/format";

export function EstimateCell({ metric, isSigned }: { metric: Metric | undefined; isSigned?: boolean }) {
  return (
    <td className="number">
      {isSigned && (metric?.value ?? 0) > 0 && "+"}
      {formatValue(metric?.value, metric?.unit)} <span className="interval">{metric && formatError(metric)}</span>
    </td>
  );
}
