// Moves blocks and bends: shown at once, and written when the gesture ends.
import { useView } from "../state/view";
import { bendEdits, commit, placeEdits } from "./commit";
import { GRID, isAt, minus, plus } from "./drawing/plane";
import type { Places, Scene } from "./drawing/scene";
import type { Point } from "./geometry";
import { hold, useShown, type Held } from "./shown";

let drag: { before: Scene; held: Held | null } | null = null;

/** A wire between two blocks that move alike takes its bends along. A link leaves its lane only if it moves alone. */
export function heldFor(moved: Places, { parts, lines }: Scene): Required<Held> {
  const places = new Map([...moved].filter(([name]) => moved.size === 1 || !parts.get(name)?.isCarried));
  const shiftOf = (name: string) => {
    const [now, was] = [places.get(name), parts.get(name)?.at];
    return now && was && minus(now, was);
  };
  const bends = new Map<string, Point[]>();
  for (const [id, line] of lines) {
    const [start, end] = [shiftOf(line.from.block), shiftOf(line.to.block)];
    if (line.bends.length > 0 && start && end && isAt(start, end))
      bends.set(
        id,
        line.bends.map((bend) => plus(bend, start)),
      );
  }
  return { places, bends };
}

async function write(held: Held, gesture?: string): Promise<void> {
  await commit((sheet) => [...placeEdits(sheet, held.places), ...bendEdits(sheet, held.bends)], { gesture });
  hold(null, held);
}

function dragTo(make: (before: Scene) => Held): void {
  drag ??= { before: useShown.getState().scene, held: null };
  const held = make(drag.before);
  hold(held, drag.held);
  drag.held = held;
}

/** A lone block is drawn onto the line of a block that it is wired to, so that their wire is straight. */
function aligned(places: Places, { parts, lines }: Scene): Places {
  const [name, at] = [...places][0] ?? [];
  if (places.size > 1 || name === undefined || !at) return places;
  const heights = [...lines.values()]
    .filter(({ from, to }) => from.is_main && to.is_main && (from.block === name) !== (to.block === name))
    .flatMap(({ from, to }) => parts.get(from.block === name ? to.block : from.block)?.at.y ?? []);
  const y = heights.includes(at.y) ? at.y : heights.find((height) => Math.abs(height - at.y) <= GRID);
  return new Map([[name, { x: at.x, y: y ?? at.y }]]);
}

/** React Flow knows no way to cancel a drag, so after Escape the rest of its moves are ignored. */
let carrying: AbortController | null = null;

export function dragBlocks(places: Places): void {
  if (!carrying) {
    const listening = (carrying = new AbortController());
    const cancel = (event: KeyboardEvent) => {
      if (event.key !== "Escape") return;
      event.preventDefault();
      event.stopPropagation();
      listening.abort();
      endDrag(false);
    };
    window.addEventListener("keydown", cancel, { capture: true, signal: listening.signal });
  }
  if (!carrying.signal.aborted) dragTo((before) => heldFor(aligned(places, before), before));
}

export function dropBlocks(): void {
  carrying?.abort();
  carrying = null;
  endDrag();
}

export const dragWire = (id: string, points: readonly Point[]): void =>
  dragTo(() => ({ bends: new Map([[id, points.slice(1, -1)]]) }));

export function endDrag(isKept = true): void {
  if (!drag?.held) return;
  const { before, held } = drag;
  drag = null;
  const hasMoved = [...(held.places ?? [])].some(([name, at]) => !isAt(at, before.parts.get(name)?.at ?? at));
  const isWritten = isKept && (hasMoved || !held.places);
  if (!isWritten) hold(null, held);
  if (isWritten) void write(held);
}

let nudged: Held | null = null;

/** By the arrow keys. Those that come while the engine is busy are written as one. */
export function nudge(shift: Point): void {
  const { scene } = useShown.getState();
  const { blocks } = useView.getState().selection;
  const places = new Map<string, Point>();
  for (const name of blocks) {
    const at = scene.parts.get(name)?.at;
    if (at) places.set(name, plus(at, shift));
  }
  if (places.size === 0) return;
  const held = (nudged = heldFor(places, scene));
  const isOvertaken = () => nudged !== held && [...held.places.keys()].every((name) => nudged?.places?.has(name));
  hold(held);
  void commit((sheet) => (isOvertaken() ? [] : [...placeEdits(sheet, held.places), ...bendEdits(sheet, held.bends)]), {
    gesture: `nudge ${blocks.join(" ")}`,
  }).then(() => hold(null, held));
}
