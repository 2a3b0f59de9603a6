// The panel of the universe, galaxy or machine itself, shown while nothing is selected.
import { CodeXml } from "lucide-react";
import { useContext } from "react";
import type { Sheet } from "../engine/outline";
import { usePanes } from "../shell/panes";
import { reveal } from "../state/view";
import { ProblemList } from "../text/ProblemList";
import { attributeAt, useProblems } from "../text/problems";
import { IconButton } from "../ui/IconButton";
import { OF_MACHINES, OF_UNIVERSES, withNames } from "../text/attributes";
import { Attribute } from "./Attribute";
import { Declaration } from "./Declaration";
import { FieldContext } from "./ExpressionField";
import { Members } from "./Members";
import { NewName } from "./NewName";
import type { Target } from "./target";
import { TextField } from "./TextField";

export function SheetPanel({ target, sheet }: { target: Target; sheet: Sheet }) {
  const { isReadOnly } = useContext(FieldContext);
  const problems = useProblems();
  const isTextShown = usePanes().shown.includes("text");
  const isUniverse = sheet.kind === "universe";
  const isMachine = sheet.kind === "machine";
  const attributes = isUniverse ? OF_UNIVERSES : isMachine ? [withNames(OF_MACHINES.start, sheet, "state")] : [];
  const members = (element: "var" | "input" | "output" | "field") => (
    <Members {...{ target, sheet, element, problems }} />
  );
  const addParam = (name: string) => target.change(() => [{ edit: "declare", name, attributes: { value: "1" } }]);
  const setter = (name: string) => (text: string | null, gesture: string) => target.set(name, text, gesture);
  return (
    <>
      <section>
        <header>
          {isUniverse || isMachine ? (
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
        {attributes.map((param) => (
          <Attribute
            key={param.name}
            apply={setter(param.name)}
            param={param}
            value={sheet.attributes[param.name] ?? ""}
            problems={problems.filter((problem) => attributeAt(problem, sheet.source) === param.name)}
          />
        ))}
      </section>
      {isMachine && members("var")}
      <section>
        <h3>Parameters of the {isUniverse ? "model" : sheet.kind}</h3>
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
        {!isReadOnly && <NewName noun="parameter" taken={sheet.params} add={addParam} />}
      </section>
      {isMachine && members("input")}
      {isMachine && members("output")}
      {members("field")}
      {!isTextShown && problems.length > 0 && <ProblemList problems={problems} file={sheet.source.file} />}
    </>
  );
}
