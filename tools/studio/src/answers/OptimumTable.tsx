// An optimisation's answer in the library's words, and the designs that came close.
import { useState } from "react";
import type { Optimum } from "../engine/results";
import { formatValue } from "../ui/format";
import "./decisions.css";
import { EstimateCell } from "./EstimateCell";

const MOST_ROWS = 500;

export function OptimumTable({ optimum: { summary, designs, units, method } }: { optimum: Optimum }) {
  const [showsAll, setShowsAll] = useState(false);
  // The second repeats the form.
  const [headline, , ...sentences] = summary;
  const rows = showsAll ? designs.slice(0, MOST_ROWS) : designs.filter(({ notable }) => notable);
  const goals = Object.keys(designs[0]?.goals ?? {});
  const isSimulated = method === "simulation";
  return (
    <div className="decision">
      <p role="status">
        <b>{headline}.</b> <small>{sentences.join(" ")}</small>
      </p>
      {rows.length > 0 && (
        <table aria-label="Designs">
          <thead>
            <tr>
              {[...Object.keys(units), "Objective", ...goals, ...(isSimulated ? ["Runs"] : [])].map((name, index) => (
                <th key={index} className="number">
                  {name}
                </th>
              ))}
              <th>Verdict</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((design, index) => (
              <tr key={index} className={design.verdict}>
                {Object.entries(design.set).map(([name, value]) => (
                  <td key={name} className="number">
                    {typeof value === "number" ? formatValue(value, units[name], 7) : value}
                  </td>
                ))}
                <EstimateCell metric={design.objective} />
                {goals.map((goal) => (
                  <EstimateCell key={goal} metric={design.goals[goal]} />
                ))}
                {isSimulated && <td className="number">{design.runs}</td>}
                <td className="judged" title={design.failure}>
                  {design.remark.replace("<- ", "")}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {(showsAll || rows.length < designs.length) && (
        <button type="button" className="row-link" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Only the closest" : `More of the ${formatValue(designs.length)} designs tried`}
        </button>
      )}
    </div>
  );
}
