// Each design's differences from the first, with the library's verdicts.
import { Fragment } from "react";
import { type Difference, metricIn, type Sweep } from "../engine/results";
import "./decisions.css";
import { EstimateCell } from "./EstimateCell";

/** The interval beside a line at 0, on a scale that all rows of the metric share. */
function Whisker({ difference: { value, ci95 }, reach }: { difference: Difference; reach: number }) {
  if (value === null || !Number.isFinite(value) || !(reach > 0)) return null;
  const at = (offset: number) => 30 + (27 * (value + offset * (ci95 ?? 0))) / reach;
  return (
    <svg width="60" height="14" aria-hidden>
      <line className="zero" x1="30" x2="30" y1="0" y2="14" />
      <line x1={at(-1)} x2={at(1)} y1="7" y2="7" />
      <circle cx={at(0)} cy="7" r="2.5" />
    </svg>
  );
}

export function DifferenceTable({ sweep: { points, method, comparisons = 1 } }: { sweep: Sweep }) {
  const rows = points.flatMap((point) =>
    Object.entries(point.differences ?? {}).flatMap(([path, difference]) =>
      difference.verdict ? [{ point, path, difference }] : [],
    ),
  );
  const reaches = new Map<string, number>();
  for (const { path, difference } of rows) {
    const reach = Math.abs(difference.value ?? 0) + (difference.ci95 ?? 0);
    if (Number.isFinite(reach)) reaches.set(path, Math.max(reach, reaches.get(path) ?? 0));
  }
  const [first] = points;
  if (!first || !rows.length) return <p className="answers-hint">No main metric differs between the designs so far.</p>;
  return (
    <div className="decision">
      <table aria-label="Differences">
        <thead>
          <tr>
            <th>Metric</th>
            <th className="number">Difference</th>
            <td />
            <th>Verdict</th>
            <th className="number">Value</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ point, path, difference }, index) => (
            <Fragment key={index}>
              {rows[index - 1]?.point !== point && (
                <tr>
                  <th scope="rowgroup" colSpan={5}>
                    <b>{point.design}</b> against {first.design}
                  </th>
                </tr>
              )}
              <tr className={difference.verdict}>
                <th scope="row">{path}</th>
                <EstimateCell metric={difference} isSigned />
                <td className="judged">
                  <Whisker difference={difference} reach={reaches.get(path) ?? 0} />
                </td>
                <td className="judged">{difference.remark}</td>
                <EstimateCell metric={metricIn(point, path)} />
              </tr>
            </Fragment>
          ))}
        </tbody>
      </table>
      {method === "simulation" && comparisons > 1 && (
        <p className="faint">
          Each ± holds 95% of the time. The verdicts are stricter, so that all {comparisons} hold together 95% of the
          time.
        </p>
      )}
    </div>
  );
}
