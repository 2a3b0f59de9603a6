// A block on the canvas. It is told nothing of its place, so that moving it draws nothing anew.
import type { Node, NodeProps } from "@xyflow/react";
import { memo, useState, type PointerEvent } from "react";
import { useView } from "../state/view";
import { grown, overlap, plus } from "./drawing/plane";
import type { Figure } from "./drawing/scene";
import { BlockSymbol } from "./drawing/Symbols";
import type { Box } from "./geometry";
import { useLoads } from "./loads";
import { Ports, STEP } from "./Ports";
import { useShown } from "./shown";
import { useWiring } from "./wiring";

export type BlockNodeType = Node<{ figure: Figure; isMirrored: boolean; isEditable: boolean }, "block">;

/** `box` is about the block's centre. */
function coversAnother(name: string, box: Box): boolean {
  const { parts } = useShown.getState().scene;
  const own = parts.get(name);
  return [...parts.values()].some((part) => own && part !== own && overlap(plus(box, own.at), part.extent));
}

function Block({ data: { figure, isMirrored, isEditable }, selected }: NodeProps<BlockNodeType>) {
  const [pointer, setPointer] = useState<"hovers" | "touched" | null>(null);
  const [hasFocus, setFocus] = useState(false);
  const isAlone = useView(({ selection }) => selected && selection.blocks.length === 1);
  const draft = useWiring((wiring) => wiring.draft);
  const load = useLoads(({ loads }) => loads.get(figure.name));
  const share = useLoads(({ shares }) => shares.get(figure.name));
  const isState = figure.shape.name === "state";
  const isTarget = useWiring(({ target }) => isState && target?.block === figure.name);
  const isOpen = isAlone || pointer === "hovers";
  const isSpread = draft !== null || pointer === "hovers" || (isAlone && (pointer === "touched" || hasFocus));
  // A transition starts at a state's one dot, and ends anywhere on a state.
  const pins = figure.pins.filter(({ is_input, is_main }) =>
    isState ? !is_input && !draft : draft ? is_input !== draft.isInput : is_main || isOpen,
  );
  const drop = isEditable && isSpread ? pins.filter(({ is_main }) => !is_main).length * STEP : 0;
  const [box, , captions] = figure.boxes;
  const lowered = drop > 0 && captions && captions.y > 0 ? grown(plus(captions, { x: 0, y: drop }), 2) : null;
  const isCrowded = lowered !== null && !draft && coversAnother(figure.name, lowered);
  // The captions give way to the ports, and so must not be what shows them. A move counts too, since a wire that ends
  // here brings the pointer in with its button down.
  const enter = ({ pointerType, buttons, target }: PointerEvent) => {
    if (pointerType === "touch") setPointer("touched");
    else if (!buttons && !(target as Element).matches(".symbol-caption")) setPointer("hovers");
  };
  return (
    <svg
      className={["drawing block", isOpen && "is-open", isCrowded && "is-crowded", isTarget && "is-target"]
        .filter(Boolean)
        .join(" ")}
      viewBox={`${box.x} ${box.y} ${box.width} ${box.height}`}
      onPointerOver={enter}
      onPointerMove={enter}
      onPointerLeave={({ pointerType }) => pointerType !== "touch" && setPointer(null)}
      onFocus={() => setFocus(true)}
      onBlur={() => setFocus(false)}
    >
      {figure.doc && <title>{figure.doc}</title>}
      {drop > 0 && !draft && <rect className="block-apron" {...box} height={box.height + drop + 4} />}
      {lowered && !isCrowded && <rect className="block-backing" {...lowered} rx={4} />}
      <rect className="block-halo" {...grown(box, 5)} rx={isState ? 25 : 8} />
      <BlockSymbol figure={figure} isMirrored={isMirrored} load={load} share={share} drop={drop} />
      {isEditable && (
        <Ports {...{ figure, isMirrored, pins, isSpread }} areLit={!!draft} areFocusable={isAlone || !!draft} />
      )}
    </svg>
  );
}

export const BlockNode = memo(Block, (a, b) => a.data === b.data && a.selected === b.selected);
