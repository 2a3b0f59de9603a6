// A list for a choice, and a switch for true or false.
import { useContext } from "react";
import type { ParamInfo } from "../engine/outline";
import { wordsOf } from "../text/valueCompletion";
import { FieldContext } from "./ExpressionField";
import type { FieldDraft } from "./useDraft";

export function WordControl({ param, draft }: { param: ParamInfo; draft: FieldDraft }) {
  const { isReadOnly } = useContext(FieldContext);
  const words = wordsOf(param);
  const word = draft.text || (param.default ?? "");
  const choose = (chosen: string) => draft.replace(chosen === param.default ? "" : chosen);
  if (!param.choices && words.includes(word))
    return (
      <input
        type="checkbox"
        role="switch"
        aria-label={param.name}
        disabled={isReadOnly}
        checked={word === "true"}
        onChange={({ target }) => choose(String(target.checked))}
      />
    );
  return (
    <select aria-label={param.name} disabled={isReadOnly} value={word} onChange={({ target }) => choose(target.value)}>
      {!words.includes(param.default ?? "") && (
        <option value={param.default ?? ""}>{param.default ?? "Choose…"}</option>
      )}
      {words.map((one) => (
        <option key={one}>{one}</option>
      ))}
    </select>
  );
}
