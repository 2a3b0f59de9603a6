// Asks for the name of a new parameter, variable, port or field.
import { Plus } from "lucide-react";
import { useState } from "react";

interface Props {
  noun: string;
  taken: readonly { name: string }[];
  /** Resolves to whether it was added. */
  add: (name: string) => Promise<boolean>;
}

export function NewName({ noun, taken, add }: Props) {
  const [typed, setTyped] = useState("");
  const name = typed.trim();
  const isTaken = taken.some((other) => other.name === name);
  const submit = async () => (await add(name)) && setTyped("");
  return (
    <form className="new-parameter" onSubmit={(event) => (event.preventDefault(), void submit())}>
      <input
        aria-label={`Name of a new ${noun}`}
        placeholder={`Name of a new ${noun}`}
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
