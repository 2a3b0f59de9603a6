// Picks one of some names: from a list if they are few, and by typing if they are thousands.
import { useId, useState } from "react";

export interface Choice {
  value: string;
  label?: string;
  group?: string;
}

interface Props {
  label: string;
  choices: readonly Choice[];
  value: string;
  onChange: (value: string) => void;
}

const MOST_LISTED = 300;

function Typed({ label, choices, value, onChange }: Props) {
  const list = useId();
  const [typed, setTyped] = useState<string | null>(null);
  const wanted = typed?.toLowerCase() ?? "";
  const matches = typed === null ? [] : choices.filter((choice) => choice.value.toLowerCase().includes(wanted));
  return (
    <>
      <input
        className="picker"
        aria-label={label}
        list={list}
        value={typed ?? value}
        placeholder={value || "Type to search"}
        spellCheck={false}
        onFocus={() => setTyped("")}
        onBlur={() => setTyped(null)}
        onChange={({ target }) => {
          setTyped(target.value);
          if (target.value && choices.some((choice) => choice.value === target.value)) onChange(target.value);
        }}
      />
      <datalist id={list}>
        {matches.slice(0, MOST_LISTED).map((choice) => (
          <option key={choice.value} value={choice.value} />
        ))}
      </datalist>
    </>
  );
}

export function Picker(props: Props) {
  const { label, choices, value, onChange } = props;
  if (choices.length > MOST_LISTED) return <Typed {...props} />;
  const optionsOf = (group: string | undefined) =>
    choices
      .filter((choice) => choice.group === group)
      .map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.label ?? choice.value}
        </option>
      ));
  return (
    <select className="picker" aria-label={label} value={value} onChange={({ target }) => onChange(target.value)}>
      {!choices.some((choice) => choice.value === value) && <option>{value}</option>}
      {optionsOf(undefined)}
      {[...new Set(choices.flatMap(({ group }) => group ?? []))].map((group) => (
        <optgroup key={group} label={group}>
          {optionsOf(group)}
        </optgroup>
      ))}
    </select>
  );
}
