// A machine's variables, inputs or outputs, or the fields that a universe or galaxy gives its jobs.
import { Trash2 } from "lucide-react";
import { useContext } from "react";
import type { Member, Sheet } from "../engine/outline";
import { Message } from "../text/Message";
import { type Problem, problemsWithin } from "../text/problems";
import { IconButton } from "../ui/IconButton";
import { ExpressionField, FieldContext } from "./ExpressionField";
import { NewName } from "./NewName";
import { Prose } from "./Prose";
import type { Target } from "./target";
import { TextField } from "./TextField";
import { useDraft } from "./useDraft";

type Attributes = Record<string, string | null>;

interface Kind {
  title: string;
  noun: string;
  /** Says what they are for, while there are none. */
  hint: string;
  /** The one that stands beside the name. */
  attribute?: { name: string; placeholder: string };
  starting?: Attributes;
}

const KINDS = {
  var: {
    title: "Variables",
    noun: "variable",
    hint: "Numbers that transitions set and test. Other blocks can read them.",
    attribute: { name: "value", placeholder: "at the start" },
    starting: { value: "0" },
  },
  input: { title: "Inputs", noun: "input", hint: "A job that comes to one can set off a transition." },
  output: { title: "Outputs", noun: "output", hint: "Transitions and states send jobs through them." },
  field: {
    title: "Fields of jobs",
    noun: "field",
    hint: "Numbers that jobs carry, which formulas read as `job.NAME`.",
    attribute: { name: "unit", placeholder: "no unit" },
  },
} satisfies Record<string, Kind>;

interface RowProps {
  member: Member;
  kind: Kind;
  declare: (attributes: Attributes | null, gesture?: string) => Promise<boolean>;
  problems: Problem[];
}

function Row({ member: { name, element, attributes }, kind: { noun, attribute }, declare, problems }: RowProps) {
  const { isReadOnly } = useContext(FieldContext);
  const key = attribute?.name ?? "";
  const draft = useDraft(attributes[key] ?? "", (text, gesture) => declare({ [key]: text.trim() || null }, gesture));
  return (
    <div className="inspector-setting set" role="group" aria-label={`The ${noun} ${name}`}>
      <div className="setting-row member-row">
        {element === "field" ? (
          <span className="setting-name">{name}</span>
        ) : (
          <TextField
            label={`Name of ${name}`}
            value={name}
            apply={async (text) => text && declare({ name: text.trim() })}
          />
        )}
        {attribute && (
          <ExpressionField
            label={`${key} of ${name}`}
            draft={draft}
            placeholder={attribute.placeholder}
            isFaulty={problems.some(({ severity }) => severity === "error")}
          />
        )}
        {!isReadOnly && <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => declare(null)} />}
      </div>
      {attributes.doc && (
        <p className="setting-doc">
          <Prose text={attributes.doc} />
        </p>
      )}
      {problems.map((problem, index) => (
        <Message key={index} problem={problem} />
      ))}
    </div>
  );
}

interface Props {
  target: Target;
  sheet: Sheet;
  element: keyof typeof KINDS;
  problems: Problem[];
}

export function Members({ target, sheet, element, problems }: Props) {
  const { isReadOnly } = useContext(FieldContext);
  const kind: Kind = KINDS[element];
  const members = sheet.members.filter((member) => member.element === element);
  const declare = (name: string, attributes: Attributes | null, gesture?: string) =>
    target.change(() => [{ edit: "declare", element, name, attributes }], gesture);
  if (isReadOnly && members.length === 0) return null;
  return (
    <section>
      <h3>{kind.title}</h3>
      {members.length === 0 && (
        <p className="faint">
          <Prose text={kind.hint} />
        </p>
      )}
      {members.map((member) => (
        <Row
          key={member.name}
          {...{ member, kind }}
          declare={(attributes, gesture) => declare(member.name, attributes, gesture)}
          problems={problemsWithin(problems, member.source)}
        />
      ))}
      {!isReadOnly && <NewName noun={kind.noun} taken={members} add={(name) => declare(name, kind.starting ?? {})} />}
    </section>
  );
}
