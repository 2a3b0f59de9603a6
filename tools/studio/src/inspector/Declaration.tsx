// One <param> of the universe or galaxy.
import { Settings2, Trash2 } from "lucide-react";
import { useContext, useState } from "react";
import type { SheetParam } from "../engine/outline";
import { Message } from "../text/Message";
import { type Problem, problemsWithin } from "../text/problems";
import { IconButton } from "../ui/IconButton";
import { useEvaluation } from "./evaluation";
import { ExpressionField, FieldContext } from "./ExpressionField";
import { LawPicker } from "./LawPicker";
import { Prose } from "./Prose";
import { Sketch } from "./Sketch";
import type { Target } from "./target";
import { TextField } from "./TextField";
import { useDraft } from "./useDraft";

const DETAILS = [
  { attribute: "doc", example: "What it is for" },
  { attribute: "unit", example: "such as s, B or bit/s" },
  { attribute: "range", example: "such as [0, 1] or (0, inf)" },
] as const;

export function Declaration({ target, param, problems }: { target: Target; param: SheetParam; problems: Problem[] }) {
  const { isReadOnly } = useContext(FieldContext);
  const [isOpen, setOpen] = useState(false);
  const { name } = param;
  const declare = (attributes: Record<string, string | null> | null, gesture: string | null = null) =>
    target.change(() => [{ edit: "declare", name, attributes }], gesture);
  const draft = useDraft(param.default ?? "", (text, gesture) =>
    declare({ value: text.trim() ? text : null }, gesture),
  );
  // A galaxy's default has a value only in a block that leaves it alone.
  const site = { block: "", param: name };
  const evaluation = useEvaluation(
    target.path === "" && param.number === null && param.type === "any" && draft.text ? draft.text : null,
    site,
  );
  const law = evaluation?.kind === "distribution" ? evaluation.law : undefined;
  const own = problemsWithin(problems, param.source);

  return (
    <div className="inspector-setting set" role="group" aria-label={`Parameter ${name}`}>
      <div className="setting-row">
        <span className="setting-name">{name}</span>
        <ExpressionField
          label={name}
          param={param}
          draft={draft}
          placeholder="required"
          isFaulty={own.some(({ severity }) => severity === "error")}
        />
        {!isReadOnly && (
          <span className="row-buttons">
            {law && <LawPicker label={name} text={draft.text} site={site} onPick={draft.replace} />}
            <IconButton
              icon={Settings2}
              label={`Details of ${name}`}
              aria-pressed={isOpen}
              onClick={() => setOpen(!isOpen)}
            />
            <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => declare(null)} />
          </span>
        )}
      </div>
      {isOpen ? (
        DETAILS.map(({ attribute, example }) => (
          <div className="setting-row argument" key={attribute}>
            <span className="setting-name">{attribute}</span>
            <TextField
              label={`${attribute} of ${name}`}
              placeholder={example}
              value={param[attribute] ?? ""}
              apply={(text, gesture) => declare({ [attribute]: text }, gesture)}
            />
          </div>
        ))
      ) : (
        <p className="setting-doc">
          <Prose text={param.doc} />{" "}
          <span>
            {[param.unit && `in ${param.unit}`, param.range && `range ${param.range}`, param.choices?.join(", ")]
              .filter(Boolean)
              .join(" · ")}
          </span>
        </p>
      )}
      {own.map((problem, index) => (
        <Message key={index} problem={problem} />
      ))}
      {law && <Sketch law={law} isStale={evaluation?.text !== draft.text} />}
    </div>
  );
}
