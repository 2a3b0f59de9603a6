// A field for a name or for prose.
import { type KeyboardEvent, useContext } from "react";
import { FieldContext } from "./ExpressionField";
import { useDraft } from "./useDraft";

interface Props {
  label: string;
  value: string;
  /** It gets null for an empty text. */
  apply: (text: string | null, gesture: string) => Promise<unknown>;
  placeholder?: string;
  className?: string;
  /** Prose wraps, and is applied while it is typed. Anything else waits for Enter, or for the focus to leave. */
  isProse?: boolean;
}

export function TextField({ label, value, apply, placeholder, className, isProse = false }: Props) {
  const { isReadOnly } = useContext(FieldContext);
  const draft = useDraft(
    value,
    async (text, gesture) => (isProse || text !== value) && apply(text.trim() ? text : null, gesture),
    !isProse,
  );
  const Field = isProse ? "textarea" : "input";
  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Escape" && !isProse) draft.type(value);
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    draft.finish();
  }
  return (
    <Field
      aria-label={label}
      className={className}
      placeholder={isReadOnly ? undefined : placeholder}
      spellCheck={isProse}
      autoCapitalize={isProse ? undefined : "none"}
      readOnly={isReadOnly}
      value={draft.text}
      onChange={({ target }) => draft.type(target.value)}
      onBlur={draft.finish}
      onKeyDown={onKeyDown}
    />
  );
}
