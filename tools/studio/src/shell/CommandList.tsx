// Every command, with its shortcut, to search and to run.
import { type KeyboardEvent, useEffect, useId, useState } from "react";
import { type Action, runAction, useActions } from "../ui/actions";
import { Dialog } from "../ui/Dialog";
import { showKeys } from "../ui/keys";
import { ask } from "../ui/questions";
import { hasWords } from "../ui/search";

const shortcutOf = ({ keys = [] }: Action): string => showKeys([keys].flat()[0] ?? "");
const inOrder = (one: Action, other: Action): number =>
  Number(other.enabled) - Number(one.enabled) || one.label.localeCompare(other.label);

function CommandList({ answer }: { answer: (id: string | null) => void }) {
  const [query, setQuery] = useState("");
  const [place, setPlace] = useState(0);
  const list = useId();
  const found = useActions(({ actions }) => actions)
    .filter((action) => hasWords(query, action.label, shortcutOf(action)))
    .sort(inOrder);
  useEffect(() => void document.getElementById(`${list}${place}`)?.scrollIntoView({ block: "nearest" }), [list, place]);
  const choose = (action?: Action) => action?.enabled && answer(action.id);
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Enter") choose(found[place]);
    else if (event.key === "ArrowDown") setPlace(place + 1 < found.length ? place + 1 : 0);
    else if (event.key === "ArrowUp") setPlace((place > 0 ? place : found.length) - 1);
    else return;
    event.preventDefault();
  };
  return (
    <Dialog title="Commands and shortcuts" width={520} onClose={() => answer(null)}>
      <input
        className="command-search"
        role="combobox"
        aria-label="Search commands"
        aria-expanded
        aria-controls={list}
        aria-activedescendant={`${list}${place}`}
        placeholder="Search commands"
        value={query}
        onKeyDown={onKeyDown}
        onChange={({ target }) => {
          setQuery(target.value);
          setPlace(0);
        }}
      />
      <div id={list} className="command-list" role="listbox" aria-label="Commands">
        {found.map((action, index) => (
          <div
            key={action.id}
            id={`${list}${index}`}
            className="menu-item"
            role="option"
            aria-selected={index === place}
            aria-disabled={!action.enabled}
            data-highlighted={index === place || undefined}
            data-disabled={!action.enabled || undefined}
            onPointerMove={() => setPlace(index)}
            onClick={() => choose(action)}
          >
            {action.label} <kbd>{shortcutOf(action)}</kbd>
          </div>
        ))}
        {found.length === 0 && <p className="faint">No command matches.</p>}
      </div>
    </Dialog>
  );
}

export async function showCommands(): Promise<void> {
  const id = await ask<string>((answer) => <CommandList answer={answer} />);
  // Once the dialog has gone and the focus is back, since a command may move it.
  if (id !== null) setTimeout(() => runAction(id));
}
