// A value for each class of jobs, as a table.
import { Plus, X } from "lucide-react";
import { useContext, useId } from "react";
import type { ParamInfo } from "../engine/outline";
import { useModel } from "../state/model";
import { IconButton } from "../ui/IconButton";
import { Menu } from "../ui/Menu";
import type { ValuePart, Scope } from "./evaluation";
import { ExpressionField, FieldContext } from "./ExpressionField";
import { LawPicker } from "./LawPicker";
import { Shape, summaryOf } from "./Sketch";
import type { FieldDraft } from "./useDraft";
import { type Parts, withPart } from "./useParts";

const OTHERS = "default";

const asLabel = (name: string) => (/^(\d+|[A-Za-z_]\w*)$/.test(name) ? name : `'${name.replaceAll("'", "''")}'`);

/** The model's classes that have no row yet. */
function unlisted(items: ValuePart[]): string[] {
  const labels = (useModel.getState().outline?.job_classes ?? []).filter(Boolean).map(asLabel);
  return [...labels, OTHERS].filter((label) => !items.some((item) => item.label === label));
}

function freeLabel(items: ValuePart[]): string {
  let number = 1;
  while (items.some(({ label }) => label === `class${number}`)) number++;
  return `class${number}`;
}

/** One value for all, as a table that means the same. */
export function byClass(text: string): Parts {
  const labels = unlisted([]);
  return {
    call: null,
    items: (labels.length > 1 ? labels : [freeLabel([]), OTHERS]).map((label) => ({ label, text })),
  };
}

interface Props {
  param: ParamInfo;
  site: Scope;
  parts: Parts;
  draft: FieldDraft;
  typeParts: (parts: Parts) => void;
  replaceParts: (parts: Parts) => void;
}

export function ClassTable({ param, site, parts, draft, typeParts, replaceParts }: Props) {
  const { isReadOnly } = useContext(FieldContext);
  const suggestions = useId();
  const { items } = parts;
  function add(label: string) {
    const others = items.findIndex((item) => item.label === OTHERS);
    const row = { label, text: items.at(others)?.text ?? "" };
    replaceParts({ ...parts, items: items.toSpliced(others < 0 ? items.length : others, 0, row) });
  }
  function remove(index: number) {
    const kept = items.toSpliced(index, 1);
    if (kept.some(({ label }) => label !== OTHERS)) replaceParts({ ...parts, items: kept });
    else draft.replace((kept[0] ?? items[0])?.text ?? "");
  }
  return (
    <div className="class-table" role="group" aria-label={`${param.name} by class`}>
      {items.map(({ label, text, law }, index) => (
        <div className="class-row" key={index}>
          <input
            aria-label={`Class ${index + 1}`}
            title={label === OTHERS ? "Every other class" : undefined}
            list={suggestions}
            spellCheck={false}
            autoCapitalize="none"
            readOnly={isReadOnly}
            value={label ?? ""}
            onChange={({ target }) => typeParts(withPart(parts, index, { label: target.value }))}
            onBlur={draft.finish}
          />
          <ExpressionField
            label={`${param.name} of ${label}`}
            param={param}
            draft={{ ...draft, text, type: (typed) => typeParts(withPart(parts, index, { text: typed })) }}
          />
          {!isReadOnly && (
            <span className="row-buttons">
              <LawPicker
                label={`${label}`}
                text={text}
                site={site}
                onPick={(picked) => replaceParts(withPart(parts, index, { text: picked }))}
              />
              <IconButton icon={X} label={`Remove ${label}`} onClick={() => remove(index)} />
            </span>
          )}
          <span className="class-law faint">
            {law && <Shape law={law} />}
            {law && summaryOf(law)}
          </span>
        </div>
      ))}
      <datalist id={suggestions}>
        {unlisted(items).map((label) => (
          <option key={label} value={label} />
        ))}
      </datalist>
      {!isReadOnly && (
        <Menu
          label="Add a class"
          icon={Plus}
          showsLabel
          items={[
            ...unlisted(items).map((label) => ({
              label: label === OTHERS ? "Every other class" : label,
              run: () => add(label),
            })),
            { label: "A new class", run: () => add(freeLabel(items)) },
          ]}
        />
      )}
    </div>
  );
}
