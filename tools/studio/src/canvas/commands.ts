// What can be done to a sheet and its selection.
import { create } from "zustand";
import type { Edit, SheetBlock } from "../engine/outline";
import { edit, settled, useModel } from "../state/model";
import { notify } from "../state/notices";
import { undo } from "../state/project";
import { enter, leaveTo, select, useView } from "../state/view";
import { bendEdits, commit, placeEdits } from "./commit";
import { centreOf, encloses, GRID, plus, shiftToFree, snapped } from "./drawing/plane";
import type { Box, Point } from "./geometry";
import { askAnother, forgetPlace, refit, reservePlace, useShown } from "./shown";
import { spliceEdits } from "./splice";
import { bringIntoView, visibleBox } from "./viewport";

/** A block of some class, one of the galaxy's own ports, a new machine or a state. */
export type Addition =
  { edit: "add"; class: string } | { edit: "add_port"; is_input: boolean } | { edit: "add_machine" | "add_state" };

/** About what a new block takes, with its words. */
const NEW_ROOM: Box = { x: -80, y: -50, width: 160, height: 110 };

export const useRenaming = create<{ block: string | null }>(() => ({ block: null }));

const selection = () => useView.getState().selection;
export function takenBoxes(): Box[] {
  const { scene } = useShown.getState();
  // Wires go round a new block, but a transition would have to bow far.
  const arrows = scene.isMachine ? [...scene.lines.values()].flatMap(({ bounds, labels }) => [bounds, ...labels]) : [];
  return [...[...scene.parts.values()].map(({ extent }) => extent), ...arrows];
}

export const blockNamed = (name: string | undefined): SheetBlock | undefined =>
  useShown.getState().sheet?.blocks.find((block) => block.name === name);

/** To the right of the selected block, so that a chain grows in order; or else in view. */
function freePlace(): Point {
  const [visible, taken] = [visibleBox(), takenBoxes()];
  const last = useShown.getState().scene.parts.get(selection().blocks.at(-1) ?? "");
  const gap = (useShown.getState().scene.isMachine ? 10 : 4) * GRID;
  const start = { x: visible.x + 14 * GRID, y: visible.y + visible.height * 0.4 };
  const wish = snapped(
    last && encloses(visible, last.boxes[0] ?? last.extent)
      ? plus(last.at, { x: last.extent.width / 2 + NEW_ROOM.width / 2 + gap, y: 0 })
      : taken.length
        ? centreOf(visible)
        : start,
  );
  return plus(wish, shiftToFree(plus(NEW_ROOM, wish), taken));
}

/** On the grid, and on the line of a block if that is close. */
export function landingPlace(point: Point): Point {
  const heights = [...useShown.getState().scene.parts.values()].map(({ at }) => at.y);
  const off = (y: number) => Math.abs(y - point.y);
  const [nearest] = heights.filter((y) => off(y) <= 2 * GRID).sort((a, b) => off(a) - off(b));
  return snapped({ x: point.x, y: nearest ?? point.y });
}

/** A block that is dropped on a `wire` goes into it. */
export async function add(addition: Addition, at?: Point, wire?: string): Promise<void> {
  const edited = await commit(async (sheet) => {
    const place = at ?? freePlace();
    const spliced =
      wire !== undefined && "class" in addition && (await spliceEdits(sheet, addition.class, wire, place));
    if (spliced) return spliced;
    return [...placeEdits(sheet), { ...addition, ...place }];
  });
  if (edited && !at) bringIntoView(edited.added);
  if (edited && addition.edit === "add_machine") notify("This is a new machine. Double-click it to draw its states.");
}

/** With a `wire`, that transition moves. */
export async function addTransition(from: string, to: string, wire?: string): Promise<void> {
  const end = (block: string) => ({ block, port: null, slot: null });
  await commit((sheet) => [...placeEdits(sheet), { edit: "connect", from: end(from), to: end(to), wire }], {
    done: ({ added }) => select({ wires: added }, "canvas"),
  });
}

export function makeStart(state: string): void {
  void commit(() => [{ edit: "set", name: "start", value: state }]);
}

export async function remove({ blocks, wires } = selection()): Promise<void> {
  const count = () => useShown.getState().scene[blocks.length > 0 ? "parts" : "lines"].size;
  const expected = count() - (blocks.length || wires.length);
  // The next transition of its state takes the number of one that goes.
  const done = () => wires.length > 0 && select({}, "canvas");
  if ((await commit(() => [{ edit: "remove", blocks, wires }], { done })) && count() < expected)
    notify("The same line of the XML made others, and they went too.", "info", { label: "Undo", run: undo });
}

export function selectAll(): void {
  select({ blocks: [...useShown.getState().scene.parts.keys()] }, "canvas");
}

/** What is written in a <star>'s `name`, which for an array's block lacks the subscript. */
export const stemOf = (name: string): string => name.replace(/\[.*/s, "");

export function rename(block: string, stem: string): void {
  const { sheet, scene } = useShown.getState();
  const old = stemOf(block);
  if (!sheet || stem === old || stem === "") return;
  const renamed = (name: string) => stem + name.slice(old.length);
  void commit(() => [{ edit: "rename", block, name: stem }], {
    done: () => {
      for (const [name, { at, isCarried }] of scene.parts)
        if (stemOf(name) === old && !isCarried) reservePlace(sheet.path, renamed(name), at);
      if (selection().blocks.includes(block)) select({ blocks: [renamed(block)] }, "canvas");
    },
  });
}

export async function group(): Promise<void> {
  const { blocks } = selection();
  const edited = await commit((sheet) => [...placeEdits(sheet), { edit: "group", blocks }]);
  if (edited) notify("Grouped into a galaxy. Double-click it to go inside.");
}

export function open(name: string | undefined): boolean {
  const path = blockNamed(name)?.paths[0];
  const hasInside = useShown.getState().scene.parts.get(name ?? "")?.figure.hasInside ?? false;
  if (hasInside && path !== undefined) enter(path);
  return hasInside;
}

/** From inside a built-in galaxy. The edit is to the sheet that holds it, and so to each built-in one on the way. */
export async function ownShownGalaxy(): Promise<void> {
  const { trail } = useView.getState();
  const path = trail.at(-1) ?? "";
  leaveTo(trail.length - 1);
  await settled();
  const sheet = useModel.getState().outline?.sheet;
  const block = sheet?.blocks.find(({ paths }) => paths.includes(path));
  if (!sheet || !block) return;
  if (sheet.built_in_text !== null) {
    await ownShownGalaxy();
    await settled();
  }
  if (await edit([{ edit: "own", block: block.name }], { path: sheet.path })) enter(path);
}

export function straighten(): void {
  const bends = new Map(selection().wires.map((id) => [id, []]));
  void commit((sheet) => bendEdits(sheet, bends));
}

/** Links go back onto their lanes. */
export async function layOutAll(): Promise<void> {
  await commit(async (sheet) => {
    const { parts } = (await askAnother({ afresh: true })) ?? {};
    const straight = new Map(sheet.wires.filter(({ bends }) => bends).map(({ id }) => [id, []]));
    const moves = sheet.blocks.flatMap(({ name, place }): Edit[] => {
      const part = parts?.get(name);
      if (part?.isCarried) forgetPlace(sheet.path, name);
      const at = part?.isCarried ? { x: null, y: null } : part?.at;
      return at && (at.x !== (place?.x ?? null) || at.y !== (place?.y ?? null))
        ? [{ edit: "place", block: name, ...at }]
        : [];
    });
    return [...moves, ...bendEdits(sheet, straight)];
  });
  refit();
}
