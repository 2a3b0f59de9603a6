// Puts a new block into a wire, and pushes what follows aside to make room for it.
import type { Edit, Sheet, WireEnd } from "../engine/outline";
import { tryEdits } from "../state/model";
import { bendEdits, placeEdits } from "./commit";
import { GRID, plus, snap } from "./drawing/plane";
import type { Figure, Line, Scene } from "./drawing/scene";
import type { Point } from "./geometry";
import { heldFor } from "./moving";
import { askAnother, useShown } from "./shown";

const GAP = 4 * GRID;

/** Only a straight wire is stretched; on any other the block stays where it was dropped. */
function makeRoom({ extent }: Figure, at: Point, { from, to, points }: Line, { parts }: Scene) {
  const [before, after] = [parts.get(from.block), parts.get(to.block)];
  if (!before || !after || points.length > 2 || after.at.x < before.at.x)
    return { at, moved: new Map<string, Point>() };
  const x = snap(Math.max(at.x, before.extent.x + before.extent.width + GAP + extent.width / 2));
  const shift = { x: Math.max(0, snap(x + extent.width / 2 + GAP - after.extent.x)), y: 0 };
  const following = [...parts].filter(([, part]) => part.at.x >= after.at.x);
  return { at: { x, y: after.at.y }, moved: new Map(following.map(([name, part]) => [name, plus(part.at, shift)])) };
}

/** Null if the block cannot pass particles on, or the wire is one of several that a line of the XML lays. */
export async function spliceEdits(sheet: Sheet, className: string, id: string, dropped: Point): Promise<Edit[] | null> {
  const { scene } = useShown.getState();
  const [wire, line] = [sheet.wires.find((one) => one.id === id), scene.lines.get(id)];
  if (!wire || wire.is_shared || !line) return null;
  const trial = await tryEdits([{ edit: "add", class: className, ...dropped }], sheet.path);
  const name = trial?.edited.added[0] ?? "";
  const figure =
    trial?.outline && (await askAnother({ files: trial.files, sheet: trial.outline.sheet }))?.parts.get(name)?.figure;
  const [input, output] = [true, false].flatMap((isInput): WireEnd[] => {
    const pin = figure?.pins.find((one) => one.is_main && one.is_input === isInput);
    return pin ? [{ block: name, port: pin.port, slot: null }] : [];
  });
  // Wires to a stack pair its blocks off, which one block between them would undo.
  const touchesStack = [wire.from, wire.to].some(({ block }) => scene.parts.get(block)?.figure.is_stack);
  if (!figure || !input || !output || touchesStack) return null;
  const { at, moved } = makeRoom(figure, dropped, line, scene);
  const { places, bends } = heldFor(moved, scene);
  return [
    ...placeEdits(sheet, places),
    ...bendEdits(sheet, bends),
    { edit: "add", class: className, name, ...at },
    { edit: "remove", wires: [id] },
    { edit: "connect", from: wire.from, to: input },
    { edit: "connect", from: output, to: wire.to },
  ];
}
