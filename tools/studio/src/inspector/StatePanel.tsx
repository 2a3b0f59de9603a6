// The panel of one state of a machine.
import { CodeXml, Flag, Plus } from "lucide-react";
import { useContext } from "react";
import { addTransition, makeStart } from "../canvas/commands";
import type { Sheet, SheetBlock } from "../engine/outline";
import { metricIn } from "../engine/results";
import { useAnswers } from "../state/answers";
import { reveal, select } from "../state/view";
import { OF_ACTIONS, textOf } from "../text/attributes";
import { Message } from "../text/Message";
import { attributeAt, problemsWithin, useProblems } from "../text/problems";
import { formatMetric } from "../ui/format";
import { IconButton } from "../ui/IconButton";
import { Actions } from "./Actions";
import { FieldContext } from "./ExpressionField";
import type { Target } from "./target";
import { TextField } from "./TextField";

function Share({ path }: { path: string }) {
  const metric = useAnswers(({ results }) => metricIn(results, path));
  const remark = useAnswers(({ isStale, results }) =>
    isStale ? ", out of date" : results?.run.partial ? " so far" : "",
  );
  return (
    metric && (
      <p>
        <b>{formatMetric(metric)}</b> of the time{remark}
      </p>
    )
  );
}

function Transitions({ sheet, state }: { sheet: Sheet; state: string }) {
  const { isReadOnly } = useContext(FieldContext);
  const leaving = sheet.wires.filter(({ from }) => from.block === state);
  return (
    <section>
      <h3>Transitions</h3>
      {leaving.length === 0 && <p className="faint">None: once the machine is here, it stays.</p>}
      <ul className="selection-list transition-list">
        {leaving.map(({ id, captions, settings }) => (
          <li key={id}>
            <button type="button" className="quiet" onClick={() => select({ wires: [id] })}>
              {captions.join(" ")}{" "}
              <span className="faint">{textOf(settings, "goto") ? `→ ${textOf(settings, "goto")}` : "stays"}</span>
            </button>
          </li>
        ))}
      </ul>
      {!isReadOnly && (
        <button type="button" onClick={() => addTransition(state, state)}>
          <Plus aria-hidden />
          Add a transition
        </button>
      )}
    </section>
  );
}

export function StatePanel({ target, sheet, state }: { target: Target; sheet: Sheet; state: SheetBlock }) {
  const { isReadOnly } = useContext(FieldContext);
  const problems = problemsWithin(useProblems(), state.source);
  const general = problems.filter((problem) => !Object.hasOwn(OF_ACTIONS, attributeAt(problem, state.source) ?? ""));
  const setter = (name: string) => (text: string | null, gesture: string) => target.set(name, text, gesture);
  const isStart = sheet.attributes.start === state.name;
  const rename = async (name: string | null) =>
    name && target.change((old = "") => [{ edit: "rename", block: old, name: name.trim() }]);
  return (
    <>
      <section>
        <header>
          <TextField label="Name" className="inspector-name" value={state.name} apply={rename} />
          <span className="inspector-class">{isStart ? "start" : "state"}</span>
          {!isStart && !isReadOnly && (
            <IconButton icon={Flag} label="Start here" onClick={() => makeStart(state.name)} />
          )}
          <IconButton icon={CodeXml} label="Show in the text" onClick={() => reveal(state.source)} />
        </header>
        <TextField label="Description" placeholder="Add a note" isProse value={state.doc ?? ""} apply={setter("doc")} />
        <Share path={`${sheet.path}.share[${state.name}]`} />
        {general.map((problem, index) => (
          <Message key={index} problem={problem} />
        ))}
      </section>
      <Transitions sheet={sheet} state={state.name} />
      <section>
        <h3>On each entry</h3>
        <Actions {...{ sheet, problems, setter }} of={state} />
      </section>
    </>
  );
}
