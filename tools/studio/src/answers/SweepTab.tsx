// Runs the model over the values of one or two parameters, and plots any metric along them.
import { List, Plus, X } from "lucide-react";
import { useCallback, useMemo, useState } from "react";
import { metricIn, type Sweep } from "../engine/results";
import { IconButton } from "../ui/IconButton";
import { drawChart, type Logs } from "./chart";
import { pathsChosen, sharedChoices } from "./choices";
import { Field, TextInput } from "./Field";
import { Figure } from "./Figure";
import { Picker } from "./Picker";
import { scaleOf } from "./scale";
import { METHODS, useSettings } from "./settings";
import { Study } from "./Study";
import { coarseTheory, fineTheory, startSweep, sweepChart, sweepRun } from "./sweep";
import { likeliestVariable, rangeText, useValues, useVariables, type Values, type Variable } from "./variables";
import { readWritten, scaleFirstNumber, write } from "./written";

interface Varied extends Partial<Values> {
  name: string;
}

interface AxisProps {
  /** Tells the second parameter's fields from the first's. */
  label: "Vary" | "and";
  variables: Variable[];
  varied: Varied;
  values: Values;
  onChange: (varied: Varied | null) => void;
}

function AxisFields({ label, variables, varied, values, onChange }: AxisProps) {
  const which = label === "Vary" ? "" : "Second ";
  const input = (part: keyof Values, title?: string) => (
    <TextInput
      label={`${which}${part}`}
      title={title}
      value={values[part] ?? ""}
      onChange={(text) => onChange({ ...varied, [part]: text })}
    />
  );
  const toggleList = () => onChange({ ...varied, list: values.list === null ? `${values.from}, ${values.to}` : null });
  return (
    <>
      <Field label={label} title={variables.find(({ value }) => value === varied.name)?.info.doc ?? undefined}>
        <Picker
          label={`${which}parameter`}
          choices={variables}
          value={varied.name}
          onChange={(name) => onChange({ name })}
        />
        <IconButton
          icon={List}
          label={`${which}values as a list`}
          aria-pressed={values.list !== null}
          onClick={toggleList}
        />
        {which && <IconButton icon={X} label="Remove the second parameter" onClick={() => onChange(null)} />}
      </Field>
      {values.list === null ? (
        <>
          <Field label="from">
            {input("from")}
            <span aria-hidden>to</span>
            {input("to")}
          </Field>
          <Field label="step">{input("step", "A step of *2 multiplies")}</Field>
        </>
      ) : (
        <Field label="over">{input("list", "Values with commas between them")}</Field>
      )}
    </>
  );
}

/** A second parameter makes a curve of each value, so it starts with few. */
function fewValues(variable: Variable): Varied {
  const { value: name, text } = variable;
  const written = scaleOf(variable) && readWritten(text);
  if (!written?.number) return { name };
  const isCount = !written.suffix && Number.isInteger(written.number) && written.number < 5;
  const list = isCount
    ? [0, 1, 2].map((more) => write(written.number + more, ""))
    : [1, 2].map((factor) => scaleFirstNumber(text, factor));
  return { name, list: list.join(", ") };
}

function SweepFigure({ sweep, chosen, onChoose }: { sweep: Sweep; chosen: string; onChoose: (path: string) => void }) {
  const coarse = coarseTheory.use(({ finding }) => finding?.answer);
  const fine = fineTheory.use(({ finding }) => finding?.answer?.result);
  const theory = (fine?.partial === false ? fine : coarse?.result) ?? null;
  const paths = useMemo(() => [...new Set(sweep.points.flatMap(({ metrics }) => Object.keys(metrics)))], [sweep]);
  // Theory has all its points first, so that the choice stays put while the others come.
  const { telling } = theory?.telling.length ? theory : sweep;
  const usual = telling.find((path) => metricIn(sweep.points[0], path)?.unit === "s") ?? telling[0] ?? paths[0] ?? "";
  const shown = pathsChosen(chosen, paths).length ? chosen : usual;
  const chart = useMemo(
    () => sweepChart(sweep, theory, shown, pathsChosen(shown, paths)),
    [sweep, theory, shown, paths],
  );
  const draw = useCallback((logs: Logs) => drawChart(chart, logs), [chart]);
  const obstacle = coarse?.diagnostics.find(({ severity }) => severity === "error");
  const notes = [
    chart.omitted && `${chart.omitted} more curves are left out`,
    obstacle && `No theory: ${obstacle.message}`,
  ];
  return (
    <Figure draw={draw} note={notes.filter(Boolean).join(". ")}>
      <Picker
        label="Plotted metric"
        choices={[...paths.map((value) => ({ value })), ...sharedChoices(paths)]}
        value={shown}
        onChange={onChoose}
      />
    </Figure>
  );
}

export function SweepTab({ isShown }: { isShown: boolean }) {
  const variables = useVariables(isShown);
  const [typed, setTyped] = useState<Varied | null>(null);
  const [second, setSecond] = useState<Varied | null>(null);
  const [chosen, setChosen] = useState("");
  const usualMethod = useSettings((settings) => settings.method);
  const [ownMethod, setMethod] = useState<string | null>(null);
  const method = ownMethod ?? usualMethod;
  const find = (varied: Varied | null) => variables.find(({ value }) => value === varied?.name);
  const first = typed && find(typed) ? typed : { name: likeliestVariable(variables)?.value ?? "" };
  const firstValues = useValues(find(first), first);
  const secondValues = useValues(find(second), second ?? {});
  const sweep = sweepRun.use(({ finding }) => finding?.result);
  const axisText = ({ name }: Varied, { from, to, step, list }: Values) =>
    `${name}=${list ?? rangeText(from, to, step)}`;
  const start = () =>
    void startSweep([axisText(first, firstValues), ...(second ? [axisText(second, secondValues)] : [])], method);
  const chooseSecond = (varied: Varied | null) => {
    const variable = varied?.name === second?.name ? undefined : find(varied);
    setSecond(variable ? fewValues(variable) : varied);
  };
  const others = variables.filter(({ value }) => value !== first.name);
  return (
    <Study
      inquiry={sweepRun}
      kind="sweep"
      action="Sweep"
      onStart={first.name ? start : null}
      hint="A sweep runs the model once for each value of a parameter. Afterwards you can plot any metric."
      method={<Picker label="Method" choices={METHODS} value={method} onChange={setMethod} />}
      form={
        <>
          <AxisFields label="Vary" variables={variables} varied={first} values={firstValues} onChange={setTyped} />
          {second ? (
            <AxisFields label="and" variables={others} varied={second} values={secondValues} onChange={chooseSecond} />
          ) : (
            others.length > 0 && (
              <button
                type="button"
                className="row-link"
                onClick={() => chooseSecond({ name: likeliestVariable(others)?.value ?? "" })}
              >
                <Plus aria-hidden /> A second parameter
              </button>
            )
          )}
        </>
      }
    >
      {sweep && <SweepFigure sweep={sweep} chosen={chosen} onChoose={setChosen} />}
    </Study>
  );
}
