// Metrics over time: in the windows of a run, or at instants over many replications.
import { useCallback, useMemo, useState } from "react";
import type { Options } from "../engine/request";
import type { Results } from "../engine/results";
import { likeliest, outerEntries } from "./blocks";
import { useCatalog, useTime } from "./catalog";
import { type Curve, drawChart, type Logs, MOST_CURVES, seriesColour } from "./chart";
import { choicesOf, pathsChosen, sharedChoices } from "./choices";
import { Field, TextField } from "./Field";
import { Figure } from "./Figure";
import { createInquiry } from "./inquiry";
import { Picker } from "./Picker";
import { runOptions, useSettings } from "./settings";
import { Study } from "./Study";
import { readWritten, roundUp, scaleFirstNumber, write } from "./written";

const seriesRun = createInquiry<Results>("run", { exports: true });

const KINDS = [
  { value: "every", label: "Window means" },
  { value: "at", label: "Instants" },
];
const POINTS = 100;
/** A larger model follows only the chosen metric. */
const MOST_FOLLOWED = 1000;

function stepWithin(time: string): string {
  const whole = readWritten(time);
  return whole?.number ? write(roundUp(whole.number / POINTS), whole.suffix) : "";
}

function SeriesFigure({
  results,
  chosen,
  onChoose,
}: {
  results: Results;
  chosen: string;
  onChoose: (path: string) => void;
}) {
  const { series, entries, paths } = useMemo(() => {
    const series = new Map(Object.entries(results.series ?? {}));
    const entries = outerEntries(results).filter(({ path }) => series.has(path));
    return { series, entries, paths: entries.map(({ path }) => path) };
  }, [results]);
  const shown = pathsChosen(chosen, paths).length ? chosen : (likeliest(entries)?.path ?? "");
  const { replications } = results.run;
  const draw = useCallback(
    (logs: Logs) => {
      const curves = pathsChosen(shown, paths)
        .slice(0, MOST_CURVES)
        .map((label, index): Curve => {
          const { time = [], value = [], ci95 = [], unit = "" } = series.get(label) ?? {};
          const points = time.map((x, at) => ({
            x,
            metric: { value: value[at] ?? null, ci95: ci95[at] ?? null, unit },
          }));
          return { label, colour: seriesColour(index), form: "band", points };
        });
      const y = { label: shown, unit: curves[0]?.points[0]?.metric.unit ?? "" };
      const drawing = drawChart({ x: { label: "Time", unit: "s" }, y, curves }, logs);
      const source =
        replications > 1 ? `Mean of ${replications} runs, in its 95% band` : "One run; replications give a band";
      return { ...drawing, note: [source, drawing.note].filter(Boolean).join(". ") };
    },
    [series, paths, shown, replications],
  );
  if (!paths.length) return <p className="answers-hint">There are no values over time so far.</p>;
  const omitted = pathsChosen(shown, paths).length - MOST_CURVES;
  return (
    <Figure draw={draw} note={omitted > 0 ? `${omitted} more curves are left out` : ""}>
      <Picker
        label="Plotted metric"
        choices={[...choicesOf(entries), ...sharedChoices(paths)]}
        value={shown}
        onChange={onChoose}
      />
    </Figure>
  );
}

export function SeriesTab({ isShown }: { isShown: boolean }) {
  const { entries, results: last, hasValues } = useCatalog(isShown);
  const [kind, setKind] = useState("every");
  const [typed, setTyped] = useState<{ until?: string; step?: string; replications?: string }>({});
  const [chosen, setChosen] = useState("");
  const [stop, warmup] = [useTime("stop"), useTime("warmup")];
  const usualReplications = useSettings((settings) => settings.replications);
  const whole = readWritten(stop) || !last || !hasValues ? stop : write(last.run.stop, "s");
  // A warm-up is usually generous, so the start-up shows best in its first tenth.
  const startUp = readWritten(warmup)?.number ? scaleFirstNumber(warmup, 0.1) : whole;
  const until = typed.until ?? (kind === "at" ? startUp : whole);
  const step = typed.step ?? stepWithin(until);
  const replications = typed.replications ?? (kind === "at" ? "100" : usualReplications || "1");
  const isLarge = entries.length > MOST_FOLLOWED;
  const followed = chosen || (likeliest(entries)?.path ?? "");
  const results = seriesRun.use(({ finding }) => finding?.result);

  function start(): void {
    const times: Options = kind === "at" ? { at: `0s:${until}:${step}` } : { every: step };
    void seriesRun.start({
      ...times,
      ...runOptions("simulation"),
      stop: until,
      warmup: "0s",
      replications: replications.trim() === "1" ? null : replications.trim() || null,
      precision: null,
      watch: null,
      show: isLarge ? followed : null,
    });
  }

  return (
    <Study
      inquiry={seriesRun}
      kind="series"
      action="Follow"
      onStart={start}
      hasWideLabels
      unrelated="run-too-short"
      hint={
        kind === "at"
          ? "Averages the state at each instant over many runs, to show how the model starts up."
          : "Shows how the metrics change as a run unfolds from its start."
      }
      form={
        <>
          <Field label="Show">
            <Picker
              label="Kind of series"
              choices={KINDS}
              value={kind}
              onChange={(other) => {
                setKind(other);
                setTyped({});
              }}
            />
          </Field>
          {isLarge && (
            <Field label="Of">
              <Picker
                label="Metric"
                choices={[...choicesOf(entries), ...sharedChoices(entries.map(({ path }) => path))]}
                value={followed}
                onChange={setChosen}
              />
            </Field>
          )}
          <TextField label="Until" value={until} onChange={(text) => setTyped({ ...typed, until: text })} />
          <TextField
            label="Every"
            value={step}
            placeholder="such as 10s"
            onChange={(text) => setTyped({ ...typed, step: text })}
          />
          <TextField
            label="Replications"
            value={replications}
            onChange={(text) => setTyped({ ...typed, replications: text })}
          />
        </>
      }
    >
      {results && <SeriesFigure results={results} chosen={chosen} onChoose={setChosen} />}
    </Study>
  );
}
