// A planner's answer in the library's words, and its rows.
import { notify } from "../state/notices";
import { useProject, writeFiles } from "../state/project";
import { download } from "../ui/download";
import { formatValue } from "../ui/format";
import "./decisions.css";

type Row = Record<string, string | number | null>;

/** What `failures`, `weights` and `upgrade` give. */
export interface Plan {
  summary: string;
  failures?: Row[];
  links?: Row[];
  purchases?: Row[];
  /** Link costs, as a store. */
  config?: string;
}

const MOST_ROWS = 500;
const UNITS: Record<string, string> = {
  traffic_cut: "bit/s",
  rate: "bit/s",
  peak: "bit/s",
  new_rate: "bit/s",
  offered: "%",
  before: "%",
  after: "%",
  utilization: "%",
  new_utilization: "%",
};

const titleOf = (column: string): string => column.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());

function adoptCosts(config: string): void {
  const { files, main } = useProject.getState();
  const name = main.replace(/[^/]*$/, "network.cfg");
  const store = files[name];
  if (typeof store !== "string") {
    notify(`There is no ${name} to hold the costs.`, "error");
    return;
  }
  const without = (text: string, lines: RegExp) => text.replace(lines, "").trimEnd();
  writeFiles({ [name]: `${without(store, /^double cost\.\d.*\n?/gm)}\n\n${without(config, /^#.*\n/gm)}\n` });
  notify(`The costs are now in ${name}.`);
}

export function PlanTable({ plan, isStale }: { plan: Plan; isStale: boolean }) {
  const { summary, config } = plan;
  const [headline, ...sentences] = summary.trim().split("\n");
  const rows = plan.failures ?? plan.links ?? plan.purchases ?? [];
  const columns = Object.keys(rows[0] ?? {}).filter((column) => rows.some((row) => row[column] !== null));
  const kindOf = (column: string) => (rows.some((row) => typeof row[column] === "number") ? "number" : undefined);
  const kinds = columns.map(kindOf);
  return (
    <div className="decision">
      <p role="status">
        <b>{headline}</b> <small>{sentences.join(" ")}</small>
      </p>
      {config && (
        <p>
          <button type="button" disabled={isStale} onClick={() => adoptCosts(config)}>
            Use these costs
          </button>{" "}
          <button type="button" onClick={() => download("costs.cfg", new Blob([config]))}>
            Save them for --config
          </button>
        </p>
      )}
      {rows.length > 0 && (
        <table aria-label="Plan">
          <thead>
            <tr>
              {columns.map((column, index) => (
                <th key={column} className={kinds[index]}>
                  {titleOf(column)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, MOST_ROWS).map((row, place) => (
              <tr key={place}>
                {columns.map((column, index) => {
                  const cell = row[column];
                  return (
                    <td key={column} className={kinds[index]}>
                      {typeof cell === "string" ? cell : formatValue(cell, UNITS[column])}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {rows.length > MOST_ROWS && <p>The other {formatValue(rows.length - MOST_ROWS)} rows are in the CSV.</p>}
    </div>
  );
}
