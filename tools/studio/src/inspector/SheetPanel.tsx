// The panel of the universe or the galaxy itself, shown while nothing is selected.
import { CodeXml, Plus } from "lucide-react";
import { useContext, useState } from "react";
import type { ParamInfo, Sheet } from "../engine/outline";
import { usePanes } from "../shell/panes";
import { reveal } from "../state/view";
import { Message } from "../text/Message";
import { ProblemList } from "../text/ProblemList";
import { attributeAt, type Problem, useProblems } from "../text/problems";
import { IconButton } from "../ui/IconButton";
import { OF_UNIVERSES } from "../text/attributes";
import { Declaration } from "./Declaration";
import { ExpressionField, FieldContext } from "./ExpressionField";
import { Prose } from "./Prose";
import type { Target } from "./target";
import { TextField } from "./TextField";
import { useDraft } from "./useDraft";

function RunSetting({
  target,
  param,
  value,
  problems,
}: {
  target: Target;
  param: ParamInfo;
  value: string;
  problems: Problem[];
}) {
  const draft = useDraft(value, (text, gesture) => target.set(param.name, text.trim() ? text : null, gesture));
  return (
    <div className={`inspector-setting ${draft.text ? "set" : ""}`}>
      <div className="setting-row">
        <span className="setting-name">{param.name}</span>
        <ExpressionField
          label={param.name}
          draft={draft}
          placeholder={param.default ?? ""}
          isFaulty={problems.some(({ severity }) => severity === "error")}
        />
      </div>
      <p className="setting-doc">
        <Prose text={param.doc} />
      </p>
      {problems.map((problem, index) => (
        <Message key={index} problem={problem} />
      ))}
    </div>
  );
}

function NewParameter({ target, sheet }: { target: Target; sheet: Sheet }) {
  const [typed, setTyped] = useState("");
  const name = typed.trim();
  const isTaken = sheet.params.some((param) => param.name === name);
  async function add() {
    if (await target.change(() => [{ edit: "declare", name, attributes: { value: "1" } }])) setTyped("");
  }
  return (
    <form className="new-parameter" onSubmit={(event) => (event.preventDefault(), void add())}>
      <input
        aria-label="Name of a new parameter"
        placeholder="Name of a new parameter"
        spellCheck={false}
        autoCapitalize="none"
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      <button disabled={!name || isTaken} title={isTaken ? "There is one of that name already" : undefined}>
        <Plus aria-hidden />
        Add
      </button>
    </form>
  );
}

export function SheetPanel({ target, sheet }: { target: Target; sheet: Sheet }) {
  const { isReadOnly } = useContext(FieldContext);
  const problems = useProblems();
  const isTextShown = usePanes().shown.includes("text");
  const isUniverse = sheet.kind === "universe";
  const setter = (name: string) => (text: string | null, gesture: string) => target.set(name, text, gesture);
  return (
    <>
      <section>
        <header>
          {isUniverse ? (
            <TextField
              label="Name"
              className="inspector-name"
              placeholder="Untitled"
              value={sheet.attributes.name ?? ""}
              apply={setter("name")}
            />
          ) : (
            <h2>{sheet.name}</h2>
          )}
          <span className="inspector-class">{sheet.kind}</span>
          <IconButton
            icon={CodeXml}
            label="Show in the text"
            onClick={() => reveal({ ...sheet.source, to: sheet.source.from })}
          />
        </header>
        <TextField
          label="Description"
          placeholder="Say what this is"
          isProse
          value={sheet.attributes.doc ?? ""}
          apply={setter("doc")}
        />
        {!isUniverse && !isReadOnly && (
          <p className="inspector-note">A change in here applies to every block of the class {sheet.name}.</p>
        )}
        {isUniverse &&
          OF_UNIVERSES.map((param) => (
            <RunSetting
              key={param.name}
              target={target}
              param={param}
              value={sheet.attributes[param.name] ?? ""}
              problems={problems.filter((problem) => attributeAt(problem, sheet.source) === param.name)}
            />
          ))}
      </section>
      <section>
        <h3>Parameters of the {isUniverse ? "model" : "galaxy"}</h3>
        {sheet.params.length === 0 && !isReadOnly && (
          <p className="faint">
            {isUniverse
              ? "Any block can use a parameter by its name, and each number gets a slider."
              : "Each block of this class can set them."}
          </p>
        )}
        {sheet.params.map((param) => (
          <Declaration key={param.name} target={target} param={param} problems={problems} />
        ))}
        {!isReadOnly && <NewParameter target={target} sheet={sheet} />}
      </section>
      {!isTextShown && problems.length > 0 && <ProblemList problems={problems} file={sheet.source.file} />}
    </>
  );
}
