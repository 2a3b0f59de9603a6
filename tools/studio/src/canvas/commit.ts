// Sends the canvas's edits to the engine one after another, each made from the sheet that the last has left.
import { create } from "zustand";
import type { Edit, Edited, Sheet } from "../engine/outline";
import { edit, settled, useModel } from "../state/model";
import { notify } from "../state/notices";
import { useProject } from "../state/project";
import { select } from "../state/view";
import type { Bends, Places } from "./drawing/scene";
import { keepPlaces, sceneSettled, useShown } from "./shown";

export const useIsEditable = (): boolean => {
  const isReadable = useModel(({ standing }) => standing !== "unreadable");
  return useShown(({ sheet }) => sheet?.built_in_text === null) && isReadable;
};

/** Places every block that has no stored place where it is shown, but no link on its lane; and those of `moved` there. */
export function placeEdits({ blocks }: Sheet, moved: Places = new Map()): Edit[] {
  const { parts } = useShown.getState().scene;
  return blocks.flatMap(({ name, place }) => {
    const at = moved.get(name) ?? (place || parts.get(name)?.isCarried ? undefined : parts.get(name)?.at);
    return at && (at.x !== place?.x || at.y !== place.y) ? [{ edit: "place", block: name, x: at.x, y: at.y }] : [];
  });
}

export const bendEdits = ({ wires }: Sheet, bends: Bends = new Map()): Edit[] =>
  wires.flatMap(({ id }) => {
    const corners = bends.get(id);
    return corners
      ? [{ edit: "bend", wire: id, bends: corners.length ? corners.map(({ x, y }) => [x, y]) : null }]
      : [];
  });

interface Options {
  gesture?: string;
  /** Runs once the text has changed, before the canvas shows that. */
  done?: (edited: Edited) => void;
}

const selectAdded = ({ added }: Edited) => added.length > 0 && select({ blocks: added }, "canvas");

let last: Promise<unknown> = Promise.resolve();
const usePending = create(() => ({ count: 0 }));
const countPending = (change: number) => usePending.setState(({ count }) => ({ count: count + change }));

/** Whether the diagram is about to change. */
export function useIsBusy(): boolean {
  const isBehind = useModel(({ standing }) => standing === "behind");
  const isLayingOut = useShown((shown) => shown.isLayingOut);
  return usePending(({ count }) => count > 0) || isBehind || isLayingOut;
}

/** Runs `task` in its turn, unless the user has left the sheet by then. */
export function inTurn<Result>(task: (sheet: Sheet) => Promise<Result>): Promise<Result | null> {
  const [id, path] = [useProject.getState().id, useShown.getState().sheet?.path];
  const run = async () => {
    await settled();
    await sceneSettled();
    const sheet = useModel.getState().outline?.sheet;
    return sheet && sheet.path === path && useProject.getState().id === id ? task(sheet) : null;
  };
  countPending(1);
  const result = last.then(run).finally(() => countPending(-1));
  last = result.catch(() => null);
  return result;
}

/** One step of undo. It resolves when the canvas shows the outcome. */
export function commit(
  make: (sheet: Sheet) => Edit[] | Promise<Edit[]>,
  { gesture, done = selectAdded }: Options = {},
): Promise<Edited | null> {
  return inTurn(async (sheet) => {
    if (useModel.getState().standing === "unreadable") return (notify("Mend the XML first.", "error"), null);
    if (sheet.built_in_text !== null) return (notify(`${sheet.name} is built in. Make your own copy first.`), null);
    const edits = await make(sheet);
    const edited = edits.length > 0 ? await edit(edits, { gesture, path: sheet.path }) : null;
    if (!edited) return null;
    keepPlaces();
    done(edited);
    await settled();
    await sceneSettled();
    return edited;
  });
}
