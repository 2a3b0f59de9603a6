// A page that closes does not wait for the engine. Its unfinished edits are noted, and made when the model next opens.
import { type AskedEdit, edit, useUnfinished } from "../state/model";
import { useProject } from "../state/project";

interface Note {
  /** Of the main file. The edits are meant for no other text. */
  text: unknown;
  asked: readonly AskedEdit[];
}

const keyOf = (id: string): string => `orrery-studio-unfinished:${id}`;

function writeNote(): void {
  const { id, files, main } = useProject.getState();
  const note: Note = { text: files[main], asked: useUnfinished.getState().asked };
  if (id === null) return;
  try {
    if (note.asked.length > 0) localStorage.setItem(keyOf(id), JSON.stringify(note));
    else localStorage.removeItem(keyOf(id));
  } catch {
    // There is no room, and nobody left to tell.
  }
}

function takeNote(id: string): Note | null {
  try {
    const note = localStorage.getItem(keyOf(id));
    localStorage.removeItem(keyOf(id));
    return JSON.parse(note ?? "null") as Note | null;
  } catch {
    return null;
  }
}

export function keepUnfinishedEdits(): void {
  window.addEventListener("pagehide", () => {
    writeNote();
    // Fields hand over their text on this same event. And a page may come back, and finish after all.
    useUnfinished.subscribe(writeNote);
  });
  useProject.subscribe(({ id, files, main }, before) => {
    const note = id !== null && id !== before.id ? takeNote(id) : null;
    if (note && note.text === files[main]) for (const { edits, path } of note.asked) void edit(edits, { path });
  });
}
