// The scene and the selection as React Flow's nodes, and its changes back.
import type { NodeChange } from "@xyflow/react";
import { useMemo } from "react";
import { select, useView } from "../state/view";
import type { BlockNodeType } from "./BlockNode";
import { snapped } from "./drawing/plane";
import type { Part } from "./drawing/scene";
import type { Point } from "./geometry";
import { dragBlocks, dropBlocks } from "./moving";
import { useShown } from "./shown";

const made = new WeakMap<Part["figure"], BlockNodeType>();

/** The same object as last time if nothing has changed, which is what spares React Flow its work. */
function nodeOf({ figure, at, isMirrored }: Part, selected: boolean, isEditable: boolean): BlockNodeType {
  const old = made.get(figure);
  const looksAlike = old?.data.isMirrored === isMirrored && old.data.isEditable === isEditable;
  if (looksAlike && old.position === at && old.selected === selected) return old;
  const { width, height } = figure.boxes[0];
  const node: BlockNodeType = {
    id: figure.name,
    type: "block",
    position: at,
    width,
    height,
    measured: { width, height },
    selected,
    ariaLabel: [figure.title, figure.subtitle || "port"].join(", "),
    domAttributes: {
      "aria-roledescription": figure.shape.name === "state" ? "state" : "block",
      "aria-current": selected,
    },
    data: looksAlike ? old.data : { figure, isMirrored, isEditable },
  };
  made.set(figure, node);
  return node;
}

export function useNodes(isEditable: boolean): BlockNodeType[] {
  const parts = useShown(({ scene }) => scene.parts);
  const blocks = useView(({ selection }) => selection.blocks);
  return useMemo(() => {
    const selected = new Set(blocks);
    return [...parts].map(([name, part]) => nodeOf(part, selected.has(name), isEditable));
  }, [parts, blocks, isEditable]);
}

let kept: readonly string[] = [];

/** While it holds, a band adds to the blocks that are selected now. */
export function keepSelected(holds: boolean): void {
  kept = holds ? useView.getState().selection.blocks : [];
}

export function applyChanges(changes: NodeChange<BlockNodeType>[], keepsWires: boolean): void {
  const { selection } = useView.getState();
  const blocks = new Set(selection.blocks);
  const places = new Map<string, Point>();
  for (const change of changes) {
    if (change.type === "select" && change.selected) blocks.add(change.id);
    else if (change.type === "select" && !kept.includes(change.id)) blocks.delete(change.id);
    else if (change.type === "position" && change.position && change.dragging)
      places.set(change.id, snapped(change.position));
  }
  if (changes.some(({ type }) => type === "select"))
    select({ blocks: [...blocks], wires: keepsWires ? selection.wires : [] }, "canvas");
  if (places.size > 0) dragBlocks(places);
  else if (changes.some(({ type }) => type === "position")) dropBlocks();
}
