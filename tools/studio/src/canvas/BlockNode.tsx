// A block on the canvas. It is told nothing of its place, so that moving it draws nothing anew.
import type { Node, NodeProps } from "@xyflow/react";
import { memo, useState, type PointerEvent } from "react";
import { useView } from "../state/view";
import type { Figure } from "./drawing/figure";
import { grown } from "./drawing/plane";
import { BlockSymbol } from "./drawing/Symbols";
import { useLoads } from "./loads";
import { Ports, STEP } from "./Ports";
import { useWiring } from "./wiring";

export type BlockNodeType = Node<{ figure: Figure; isMirrored: boolean; isEditable: boolean }, "block">;

function Block({ data: { figure, isMirrored, isEditable }, selected }: NodeProps<BlockNodeType>) {
  const [isHovered, setHovered] = useState(false);
  const isAlone = useView(({ selection }) => selected && selection.blocks.length === 1);
  const draft = useWiring((wiring) => wiring.draft);
  const load = useLoads(({ loads }) => loads.get(figure.name));
  const isOpen = isAlone || isHovered;
  const pins = figure.pins.filter(({ isInput, isMain }) => (draft ? isInput !== draft.isInput : isMain || isOpen));
  const steps = isEditable ? pins.filter(({ isMain }) => !isMain).length : 0;
  const [box] = figure.boxes;
  // The captions give way to the ports, and so must not be what shows them.
  const hover = ({ pointerType, buttons, target }: PointerEvent) => {
    if (pointerType !== "touch" && !buttons && !(target as Element).matches(".symbol-caption")) setHovered(true);
  };
  return (
    <svg
      className={isOpen ? "drawing block is-open" : "drawing block"}
      viewBox={`${box.x} ${box.y} ${box.width} ${box.height}`}
      onPointerOver={hover}
      onPointerLeave={() => setHovered(false)}
    >
      {figure.doc && <title>{figure.doc}</title>}
      {isHovered && steps > 0 && <rect className="block-apron" {...box} height={box.height + steps * STEP + 4} />}
      <rect className="block-halo" {...grown(box, 5)} rx={8} />
      <BlockSymbol figure={figure} isMirrored={isMirrored} load={load} drop={steps * STEP} />
      {isEditable && (
        <Ports figure={figure} isMirrored={isMirrored} pins={pins} areLit={!!draft} areFocusable={isAlone || !!draft} />
      )}
    </svg>
  );
}

export const BlockNode = memo(Block, (a, b) => a.data === b.data && a.selected === b.selected);
