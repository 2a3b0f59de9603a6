// The items of a list or the arguments of a call, to be edited one by one.
import { useState } from "react";
import type { Evaluation, ValuePart } from "./evaluation";
import type { FieldDraft } from "./useDraft";

export interface Parts {
  /** The function that they are the arguments of; null for a list. */
  call: string | null;
  items: ValuePart[];
}

export const writeParts = ({ call, items }: Parts): string =>
  call === null
    ? `[${items.map(({ label, text }) => `${label}: ${text}`).join(", ")}]`
    : `${call}(${items.map(({ text }) => text).join(", ")})`;

export const withPart = (parts: Parts, index: number, change: Partial<ValuePart>): Parts => ({
  ...parts,
  items: parts.items.map((item, at) => (at === index ? { ...item, ...change } : item)),
});

function partsOf(evaluation: Evaluation | null): Parts | null {
  const items = evaluation?.items ?? evaluation?.arguments;
  return evaluation && items?.length && items.every(({ label }) => label !== null)
    ? { call: evaluation.function, items }
    : null;
}

/** While a part is half typed the engine cannot take the whole apart, so the parts that made the text are kept. */
export function useParts(draft: FieldDraft, evaluation: Evaluation | null) {
  const [edited, setEdited] = useState<Parts | null>(null);
  const read = partsOf(evaluation);
  const isEdited = edited !== null && writeParts(edited) === draft.text;
  const isAligned = read?.items.length === edited?.items.length;
  const parts = isEdited
    ? {
        ...edited,
        items: edited.items.map((item, index) => ({ ...item, law: isAligned ? read?.items[index]?.law : undefined })),
      }
    : read;
  const through = (write: (text: string) => void) => (changed: Parts) => {
    setEdited(changed);
    write(writeParts(changed));
  };
  return { parts, typeParts: through(draft.type), replaceParts: through(draft.replace) };
}
