// Copy, cut, paste and duplicate. The system's clipboard carries XML, so blocks travel between models and tabs.
import type { Edit, Sheet } from "../engine/outline";
import { tryEdits } from "../state/model";
import { notify } from "../state/notices";
import { useView } from "../state/view";
import { belongsToTarget, isTextField, matchesKeys } from "../ui/keys";
import { remove, takenBoxes } from "./commands";
import { commit, inTurn, placeEdits } from "./commit";
import { boundsOf, centreOf, minus, overlap, plus, shiftToFree, snapped } from "./drawing/plane";
import type { Point } from "./geometry";
import { askAnother } from "./shown";
import { bringIntoView, visibleBox } from "./viewport";

/** The last copy, for a browser that withholds its clipboard. */
const last = { text: "", isOnlyHere: false };

/** With the places that are shown, even if the text has none. */
async function textOf(sheet: Sheet, blocks: string[]): Promise<string | null> {
  const pins = sheet.built_in_text === null ? placeEdits(sheet) : [];
  return (await tryEdits([...pins, { edit: "copy", blocks }], sheet.path))?.edited.clipboard ?? null;
}

export async function copy(): Promise<boolean> {
  const { blocks } = useView.getState().selection;
  const copied = inTurn(async (sheet) => {
    const text = await textOf(sheet, blocks);
    if (text !== null) Object.assign(last, { text, isOnlyHere: true });
    return text;
  });
  try {
    // Safari lets a page write only in the moment of the key, and so takes a promise.
    const blob = copied.then((text) => (text === null ? Promise.reject() : new Blob([text], { type: "text/plain" })));
    blob.catch(() => null);
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    last.isOnlyHere = false;
  } catch {
    // It can still be pasted in this page.
  }
  return (await copied) !== null;
}

export async function cut(): Promise<void> {
  const { selection } = useView.getState();
  if (await copy()) await remove(selection);
}

/** A trial shows where the blocks would land, from which a shift follows that takes them to a free place in view. */
async function pasteEdits(sheet: Sheet, text: string, at?: Point): Promise<Edit[]> {
  const trial = await tryEdits([{ edit: "paste", text, dx: 0, dy: 0 }], sheet.path);
  if (!trial?.outline) return [];
  const scene = await askAnother({ files: trial.files, sheet: trial.outline.sheet });
  const box = boundsOf(trial.edited.added.flatMap((name) => scene?.parts.get(name)?.extent ?? []));
  const wish = at ?? centreOf(overlap(box, visibleBox()) ? box : visibleBox());
  const near = snapped(minus(wish, centreOf(box)));
  const { x: dx, y: dy } = plus(near, shiftToFree(plus(box, near), takenBoxes()));
  return [...placeEdits(sheet), { edit: "paste", text, dx, dy }];
}

async function insert(textFor: (sheet: Sheet) => Promise<string | null>, at?: Point): Promise<void> {
  const edited = await commit(async (sheet) => {
    const text = await textFor(sheet);
    if (text === "") notify("There is nothing to paste. Select some blocks and copy them first.");
    return text ? pasteEdits(sheet, text, at) : [];
  });
  if (edited) bringIntoView(edited.added);
}

const readClipboard = async () => navigator.clipboard.readText();

export const paste = (at?: Point): Promise<void> =>
  insert(async () => (last.isOnlyHere ? last.text : readClipboard().catch(() => last.text)), at);

export function duplicate(): Promise<void> {
  const { blocks } = useView.getState().selection;
  return insert((sheet) => textOf(sheet, blocks));
}

/** The key goes to the browser, whose `paste` event has the text without asking the user for leave. */
export function listenForPaste(): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  const onKey = (event: KeyboardEvent) =>
    matchesKeys(event, "Mod+V") && !belongsToTarget(event) && event.stopPropagation();
  const onPaste = (event: ClipboardEvent) => {
    if (event.defaultPrevented || isTextField(document.activeElement) || document.querySelector("dialog:modal")) return;
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const isOurs = last.isOnlyHere;
    event.preventDefault();
    void insert(async () => (isOurs || last.isOnlyHere || !text ? last.text : text));
  };
  // Whatever is copied in another window or from a field is newer.
  const forget = () => (last.isOnlyHere = false);
  window.addEventListener("keydown", onKey, { capture: true, signal });
  window.addEventListener("paste", onPaste, { signal });
  for (const event of ["blur", "copy", "cut"]) window.addEventListener(event, forget, { signal });
  return () => listening.abort();
}
