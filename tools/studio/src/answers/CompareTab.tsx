// Tells whether one design is better than another, from their differences on the same random numbers.
import { useMemo, useState } from "react";
import type { Sweep } from "../engine/results";
import { useProject } from "../state/project";
import { currentBasis } from "./basis";
import { useCatalog } from "./catalog";
import { choicesOf } from "./choices";
import { DifferenceTable } from "./DifferenceTable";
import { Field, TextField } from "./Field";
import { createInquiry } from "./inquiry";
import { Picker } from "./Picker";
import { METHODS, runOptions, useSettings } from "./settings";
import { Study } from "./Study";
import { setsBeside, useVariedLines, VariedList } from "./VariedList";
import { twoValues, useVariables } from "./variables";

const comparison = createInquiry<Sweep>("sweep", { exports: true });

const USUAL_REPLICATIONS = "10";
const DIRECTIONS = [
  { value: "show", label: "as is usual for it" },
  { value: "minimize", label: "less is better" },
  { value: "maximize", label: "more is better" },
];

export function CompareTab({ isShown }: { isShown: boolean }) {
  const varied = useVariedLines(useVariables(isShown), twoValues);
  const { entries } = useCatalog(isShown);
  const metrics = useMemo(() => [{ value: "", label: "the main metrics" }, ...choicesOf(entries)], [entries]);
  const files = useProject((project) => project.files);
  const tables = Object.keys(files).filter((name) => /\.(csv|tsv|xlsx)$/i.test(name));
  const [chosenTable, setTable] = useState("");
  const table = tables.includes(chosenTable) ? chosenTable : "";
  const [metric, setMetric] = useState("");
  const [direction, setDirection] = useState("show");
  const settings = useSettings();
  const [ownReplications, setReplications] = useState<string | null>(null);
  const replications = ownReplications ?? (settings.replications.trim() || USUAL_REPLICATIONS);
  const [ownMethod, setMethod] = useState<string | null>(null);
  const method = ownMethod ?? settings.method;
  const sweep = comparison.use(({ finding }) => finding?.result);

  function start(): void {
    const lines = table ? [] : varied.lines;
    comparison.clear();
    void comparison.start({
      set: setsBeside(currentBasis().sets, lines),
      ...(table ? { scenarios: table } : { vary: lines.map(({ name, values }) => `${name}=${values}`) }),
      paired: true,
      ...(metric && { [direction]: metric }),
      ...runOptions(method),
      ...(method === "simulation" && { replications: replications.trim() || null }),
    });
  }

  return (
    <Study
      inquiry={comparison}
      kind="comparison"
      action="Compare"
      hasPlot={false}
      onStart={table || varied.lines.length ? start : null}
      hint="Runs each design on the same random numbers, and tells whether it is better than the first."
      method={<Picker label="Method" choices={METHODS} value={method} onChange={setMethod} />}
      form={
        <>
          {tables.length > 0 && (
            <Field label="Take" title="A table has a column for each parameter, and a row for each design">
              <Picker
                label="Designs"
                choices={[
                  { value: "", label: "the values below" },
                  ...tables.map((value) => ({ value, label: `the rows of ${value}` })),
                ]}
                value={table}
                onChange={setTable}
              />
            </Field>
          )}
          {!table && <VariedList {...varied} help="Values with commas between them. The first is today's design." />}
          <Field label="by">
            <Picker label="Deciding metric" choices={metrics} value={metric} onChange={setMetric} />
          </Field>
          {metric && (
            <Field label="">
              <Picker label="Which way is better" choices={DIRECTIONS} value={direction} onChange={setDirection} />
            </Field>
          )}
          {method === "simulation" && (
            <TextField label="Replications" value={replications} onChange={setReplications} />
          )}
        </>
      }
    >
      {sweep && <DifferenceTable sweep={sweep} />}
    </Study>
  );
}
