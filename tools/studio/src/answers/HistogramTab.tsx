// The distribution behind a mean.
import { useCallback, useMemo, useState } from "react";
import { type Histogram, metricIn, type Results } from "../engine/results";
import { formatValue } from "../ui/format";
import { drawBars, drawTail, observationsIn } from "./bins";
import { likeliest } from "./blocks";
import { useCatalog } from "./catalog";
import type { Logs } from "./chart";
import { choicesOf } from "./choices";
import { Field } from "./Field";
import { Figure } from "./Figure";
import { createInquiry } from "./inquiry";
import { Picker } from "./Picker";
import { runOptions } from "./settings";
import { Study } from "./Study";

const histogramRun = createInquiry<Results>("run", { exports: true });

const VIEWS = [
  { value: "bars", label: "Bars" },
  { value: "tail", label: "Share above" },
];

function HistogramFigure({ path, histogram, mean }: { path: string; histogram: Histogram; mean: number | null }) {
  const [view, setView] = useState("bars");
  const draw = useCallback(
    (logs: Logs) => (view === "bars" ? drawBars : drawTail)({ path, histogram, mean }, logs),
    [view, path, histogram, mean],
  );
  return (
    <Figure draw={draw} note={`${formatValue(observationsIn(histogram))} observations`}>
      <Picker label="View" choices={VIEWS} value={view} onChange={setView} />
    </Figure>
  );
}

export function HistogramTab({ isShown }: { isShown: boolean }) {
  const catalog = useCatalog(isShown);
  const entries = useMemo(() => catalog.entries.filter((entry) => entry.has_histogram), [catalog]);
  const [chosen, setChosen] = useState("");
  const entry = entries.find(({ path }) => path === chosen) ?? likeliest(entries);
  const results = histogramRun.use(({ finding }) => finding?.result);
  const [path, histogram] = Object.entries(results?.histograms ?? {})[0] ?? [];
  const start = (metric: string) => {
    setChosen(metric);
    void histogramRun.start({ histogram: metric, show: metric, ...runOptions("simulation") });
  };
  return (
    <Study
      inquiry={histogramRun}
      kind="histogram"
      action="Measure"
      onStart={entry ? () => start(entry.path) : null}
      hint={
        entry || !catalog.results
          ? "A mean hides the long waits. A histogram shows how often each value occurs."
          : "No block of this model keeps a histogram. Those that measure percentiles do."
      }
      form={
        <>
          <Field label="Of">
            <Picker
              label="Metric"
              choices={choicesOf(entries)}
              value={entry?.path ?? ""}
              onChange={results ? start : setChosen}
            />
          </Field>
          <span className="faint">{entry?.doc}</span>
        </>
      }
    >
      {path && histogram ? (
        <HistogramFigure path={path} histogram={histogram} mean={metricIn(results, path)?.value ?? null} />
      ) : (
        <p className="answers-hint">Nothing has been observed so far.</p>
      )}
    </Study>
  );
}
