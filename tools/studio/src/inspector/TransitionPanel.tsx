// The panel of one transition of a machine.
import { CodeXml } from "lucide-react";
import { useContext } from "react";
import type { Edit, ParamInfo, Sheet, SheetWire } from "../engine/outline";
import { reveal, select } from "../state/view";
import { OF_ACTIONS, OF_TRANSITIONS, textOf, withNames } from "../text/attributes";
import { Message } from "../text/Message";
import { attributeAt, type Problem, problemsWithin, useProblems } from "../text/problems";
import { IconButton } from "../ui/IconButton";
import { Actions } from "./Actions";
import { Attribute } from "./Attribute";
import { FieldContext } from "./ExpressionField";
import type { Target } from "./target";
import { TextField } from "./TextField";

interface Props {
  target: Target;
  sheet: Sheet;
  wire: SheetWire;
}

const WITH_ROWS = ["after", "if", "goto", ...Object.keys(OF_ACTIONS)];

const setting = ({ id }: SheetWire, name: string, value: string | null): Edit => ({
  edit: "set",
  wire: id,
  name,
  value,
});

/** An input, or the passing of time; choosing one takes the other away. */
function Trigger({ target, sheet, wire }: Props) {
  const { isReadOnly } = useContext(FieldContext);
  const input = textOf(wire.settings, "input");
  const inputs = new Set([...(withNames(OF_TRANSITIONS.input, sheet, "input").choices ?? []), input]);
  const choose = (name: string) =>
    target.change(() => [setting(wire, "input", name || null), setting(wire, "after", name ? null : "1s")]);
  return (
    <div className="inspector-setting set">
      <div className="setting-row">
        <span className="setting-name">when</span>
        <select aria-label="when" disabled={isReadOnly} value={input} onChange={(event) => choose(event.target.value)}>
          {[...inputs].filter(Boolean).map((name) => (
            <option key={name} value={name}>
              a job comes to {name}
            </option>
          ))}
          <option value="">a time has passed</option>
        </select>
      </div>
    </div>
  );
}

export function TransitionPanel({ target, sheet, wire }: Props) {
  const problems = problemsWithin(useProblems(), wire.source);
  const isTimed = !textOf(wire.settings, "input") || textOf(wire.settings, "after") !== "";
  const isGeneral = (problem: Problem) => !WITH_ROWS.includes(attributeAt(problem, wire.source) ?? "");
  const setter = (name: string) => (text: string | null, gesture: string) =>
    target.change(() => [setting(wire, name, text)], gesture);
  const row = (param: ParamInfo, placeholder: string) => (
    <Attribute
      {...{ param, placeholder }}
      value={textOf(wire.settings, param.name)}
      apply={setter(param.name)}
      problems={problems.filter((problem) => attributeAt(problem, wire.source) === param.name)}
    />
  );
  return (
    <section>
      <header>
        <h2>
          From{" "}
          <button type="button" className="link" onClick={() => select({ blocks: [wire.from.block] })}>
            {wire.from.block}
          </button>
        </h2>
        <span className="inspector-class">transition</span>
        <IconButton icon={CodeXml} label="Show in the text" onClick={() => reveal(wire.source)} />
      </header>
      <TextField
        label="Description"
        placeholder="Add a note"
        isProse
        value={textOf(wire.settings, "doc")}
        apply={setter("doc")}
      />
      <Trigger {...{ target, sheet, wire }} />
      {problems.map((problem, index) => isGeneral(problem) && <Message key={index} problem={problem} />)}
      {isTimed && row(OF_TRANSITIONS.after, "such as 1s")}
      {row(OF_TRANSITIONS.if, "no other applies")}
      {row(withNames(OF_TRANSITIONS.goto, sheet, "state"), "stay; the timers run on")}
      <Actions {...{ sheet, problems, setter }} of={wire} />
    </section>
  );
}
