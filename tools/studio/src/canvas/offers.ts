// The canvas's commands, once, for the keys, the toolbars and the context menu.
import { useReactFlow } from "@xyflow/react";
import {
  BoxSelect,
  Cable,
  CirclePlus,
  ClipboardPaste,
  Code,
  Copy,
  CopyPlus,
  FileImage,
  Flag,
  Group,
  LogIn,
  Maximize,
  Pencil,
  Route,
  Scissors,
  Trash2,
  Workflow,
  ZoomIn,
  ZoomOut,
  type LucideIcon,
} from "lucide-react";
import { reveal, useView } from "../state/view";
import type { Action } from "../ui/actions";
import { copy, cut, duplicate, paste } from "./clipboard";
import { add, group, layOutAll, makeStart, open, remove, selectAll, straighten, useRenaming } from "./commands";
import { useIsEditable } from "./commit";
import { exportDiagram } from "./exporting";
import { useShown } from "./shown";
import { fit, focusCanvas } from "./viewport";
import { startWire } from "./wiring";

export interface Offer extends Action {
  icon: LucideIcon;
  enabled: boolean;
}

export function useOffers() {
  const flow = useReactFlow();
  const isEditable = useIsEditable();
  const { blocks, wires } = useView(({ selection }) => selection);
  const sheet = useShown((shown) => shown.sheet);
  const isAlone = blocks.length + wires.length === 1;
  const figure = useShown(({ scene }) => (isAlone ? scene.parts.get(blocks[0] ?? "")?.figure : undefined));
  const output = figure?.pins.find(({ is_main, is_input }) => is_main && !is_input);
  const source = (
    sheet?.blocks.find(({ name }) => name === blocks[0]) ?? sheet?.wires.find(({ id }) => id === wires[0])
  )?.source;
  const isBent = sheet?.wires.some(({ id, bends }) => bends && wires.includes(id)) ?? false;
  const hasBlocks = (sheet?.blocks.length ?? 0) > 0;
  const isMachine = sheet?.kind === "machine";
  const changesBlocks = isEditable && blocks.length > 0;
  const offer = (
    label: string,
    icon: LucideIcon,
    enabled: unknown,
    run: () => unknown,
    keys?: Action["keys"],
  ): Offer => ({
    id: `canvas: ${label}`,
    label,
    icon,
    enabled: Boolean(enabled),
    run,
    keys,
  });
  const wire = () => {
    if (!figure || !output) return;
    startWire({ end: { block: figure.name, port: output.port, slot: null }, isInput: false });
    if (!document.activeElement?.closest(".react-flow__node")) focusCanvas();
  };
  const removeSelected = () => (focusCanvas(), remove());
  return {
    open: offer(
      `Go into the ${figure?.shape.name === "machine" ? "machine" : "galaxy"}`,
      LogIn,
      figure?.hasInside,
      () => open(figure?.name),
    ),
    wire: offer(
      isMachine ? "Draw a transition from the state" : "Draw a wire from the block",
      Cable,
      isEditable && output,
      wire,
      "W",
    ),
    addState: offer("Add a state", CirclePlus, isEditable && isMachine, () => add({ edit: "add_state" }), "N"),
    start: offer(
      "Start in this state",
      Flag,
      isEditable && isMachine && figure?.is_start === false,
      () => figure && makeStart(figure.name),
    ),
    rename: offer("Rename", Pencil, isEditable && figure, () => useRenaming.setState({ block: figure?.name }), "F2"),
    duplicate: offer("Duplicate", CopyPlus, changesBlocks, duplicate, "Mod+D"),
    cut: offer("Cut", Scissors, changesBlocks, () => (focusCanvas(), cut()), "Mod+X"),
    copy: offer("Copy", Copy, blocks.length, copy, "Mod+C"),
    paste: offer("Paste", ClipboardPaste, isEditable, () => paste(), "Mod+V"),
    group: offer("Group into a galaxy", Group, changesBlocks && !isMachine, group, "Mod+G"),
    straighten: offer("Route the wire automatically", Route, isEditable && isBent, straighten),
    source: offer("Show in the XML", Code, isAlone && source, () => source && reveal(source)),
    remove: offer("Delete", Trash2, isEditable && blocks.length + wires.length, removeSelected, [
      "Delete",
      "Backspace",
    ]),
    selectAll: offer(`Select all ${isMachine ? "states" : "blocks"}`, BoxSelect, hasBlocks, selectAll, "Mod+A"),
    layOut: offer("Lay out the diagram", Workflow, isEditable && hasBlocks, layOutAll, "L"),
    zoomIn: offer("Zoom in", ZoomIn, true, () => flow.zoomIn(), ["+", "="]),
    zoomOut: offer("Zoom out", ZoomOut, true, () => flow.zoomOut(), "-"),
    fit: offer("Fit the diagram", Maximize, true, fit, "F"),
    svg: offer("Save the diagram as SVG", FileImage, hasBlocks, () => exportDiagram("svg")),
    png: offer("Save the diagram as PNG", FileImage, hasBlocks, () => exportDiagram("png")),
  };
}
