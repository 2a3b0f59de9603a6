// The keys whose meaning depends on what has the focus in the diagram. The others are commands, in offers.ts.
import type { KeyboardEvent } from "react";
import { select, useView } from "../state/view";
import { runAction } from "../ui/actions";
import { open } from "./commands";
import { GRID } from "./drawing/plane";
import { nudge } from "./moving";
import { panBy } from "./viewport";
import { selectWire } from "./Wires";
import { finishWire, useWiring } from "./wiring";

const ARROWS = new Map([
  ["ArrowLeft", { x: -1, y: 0 }],
  ["ArrowRight", { x: 1, y: 0 }],
  ["ArrowUp", { x: 0, y: -1 }],
  ["ArrowDown", { x: 0, y: 1 }],
]);
const PAN_STEP = 40;

function selectBlock(name: string, adds: boolean): void {
  const { blocks, wires } = useView.getState().selection;
  const toggled = blocks.includes(name) ? blocks.filter((other) => other !== name) : [...blocks, name];
  select(adds ? { blocks: toggled, wires } : { blocks: [name] }, "canvas");
}

/** Whether the key has been dealt with. */
export function handleKey(
  { key, shiftKey, target, currentTarget, ...event }: KeyboardEvent,
  isEditable: boolean,
): boolean {
  if (!(target instanceof Element) || !currentTarget.contains(target) || target.matches("button, input")) return false;
  // React Flow would also take it for a click with Ctrl, and let go of the block.
  if (key === "Enter" && (event.ctrlKey || event.metaKey)) return (runAction("run"), true);
  if (event.ctrlKey || event.metaKey || event.altKey) return false;
  const { blocks } = useView.getState().selection;
  const arrow = ARROWS.get(key);
  if (arrow) {
    const step = shiftKey ? 5 * GRID : GRID;
    if (isEditable && blocks.length > 0) nudge({ x: arrow.x * step, y: arrow.y * step });
    else panBy({ x: -arrow.x * PAN_STEP, y: -arrow.y * PAN_STEP });
    return true;
  }
  if ((key !== "Enter" && key !== " ") || target.matches(".port")) return false;
  const [block, wire] = [target.getAttribute("data-id"), target.getAttribute("data-wire")];
  if (block !== null && useWiring.getState().draft) finishWire(target);
  else if (wire !== null) selectWire(wire, shiftKey);
  else if (key === "Enter" && !shiftKey && open(block ?? (blocks.length === 1 ? blocks[0] : undefined))) return true;
  else if (block !== null) selectBlock(block, shiftKey);
  else return false;
  return true;
}
