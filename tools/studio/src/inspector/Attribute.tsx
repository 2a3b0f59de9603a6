// One attribute of the universe, a machine, a state or a transition: an expression, or one of some names.
import { useContext } from "react";
import type { ParamInfo } from "../engine/outline";
import { Message } from "../text/Message";
import type { Problem } from "../text/problems";
import { ExpressionField, FieldContext } from "./ExpressionField";
import { Prose } from "./Prose";
import { type FieldDraft, useDraft } from "./useDraft";

interface Props {
  param: ParamInfo;
  value: string;
  /** It gets null for an empty text. */
  apply: (text: string | null, gesture: string) => Promise<unknown>;
  problems: Problem[];
  /** What an empty field says. */
  placeholder?: string;
  /** Of its choices. */
  takesSeveral?: boolean;
}

interface ControlProps {
  param: ParamInfo;
  draft: FieldDraft;
}

/** A name that is none of the choices is listed too, until it is mended. */
function Choice({ param, draft, placeholder }: ControlProps & { placeholder: string }) {
  const { isReadOnly } = useContext(FieldContext);
  const choices = new Set([...(param.default === null ? [] : [""]), ...(param.choices ?? []), draft.text]);
  return (
    <select
      aria-label={param.name}
      disabled={isReadOnly}
      value={draft.text}
      onChange={({ target }) => draft.replace(target.value)}
    >
      {[...choices].map((choice) => (
        <option key={choice} value={choice}>
          {choice || placeholder}
        </option>
      ))}
    </select>
  );
}

function Ticks({ param, draft }: ControlProps) {
  const { isReadOnly } = useContext(FieldContext);
  const ticked: string[] = draft.text.match(/\w+/g) ?? [];
  const choices = [...new Set([...(param.choices ?? []), ...ticked])];
  function toggle(choice: string) {
    const names = ticked.includes(choice) ? ticked.filter((name) => name !== choice) : [...ticked, choice];
    draft.replace(names.length > 1 ? `[${names.join(", ")}]` : (names[0] ?? ""));
  }
  return (
    <div className="inspector-ticks" role="group" aria-label={param.name}>
      {choices.map((choice) => (
        <label key={choice}>
          <input
            type="checkbox"
            disabled={isReadOnly}
            checked={ticked.includes(choice)}
            onChange={() => toggle(choice)}
          />
          {choice}
        </label>
      ))}
      {choices.length === 0 && <span className="faint">There is none yet.</span>}
    </div>
  );
}

export function Attribute({ param, value, apply, problems, takesSeveral, placeholder = param.default ?? "" }: Props) {
  const draft = useDraft(value, (text, gesture) => apply(text.trim() ? text : null, gesture));
  const isFaulty = problems.some(({ severity }) => severity === "error");
  return (
    <div className={`inspector-setting ${draft.text ? "set" : ""}`}>
      <div className="setting-row">
        <span className="setting-name">{param.name}</span>
        {!param.choices ? (
          <ExpressionField label={param.name} {...{ param, draft, placeholder, isFaulty }} />
        ) : takesSeveral ? (
          <Ticks {...{ param, draft }} />
        ) : (
          <Choice {...{ param, draft, placeholder }} />
        )}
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
