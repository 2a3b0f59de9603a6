// The wires on the canvas, beneath the blocks; and above those the grips of a selected wire and the wire being drawn.
import { memo, type PointerEvent } from "react";
import { select, useView } from "../state/view";
import { straighten } from "./commands";
import { arcBetween, loopAt } from "./drawing/curves";
import { anchorOf } from "./drawing/parts";
import { boundsOf, distance, grown, snapped } from "./drawing/plane";
import { arrowOf, moveSegments, pathOf, plainRoute, segmentsOf, type Anchor } from "./drawing/polyline";
import { pinOf, spell, type Line } from "./drawing/scene";
import { WireSymbol } from "./drawing/Symbols";
import { followPointer } from "./follow";
import type { Point } from "./geometry";
import { dragWire, endDrag } from "./moving";
import { useShown } from "./shown";
import { pointOf } from "./viewport";
import { startWire, useWiring } from "./wiring";

export function selectWire(id: string, adds: boolean): void {
  const { blocks, wires } = useView.getState().selection;
  const toggled = wires.includes(id) ? wires.filter((other) => other !== id) : [...wires, id];
  select(adds ? { blocks, wires: toggled } : { wires: [id] }, "canvas");
}

function dragSegments({ id, points, start, end }: Line, indices: number[], press: PointerEvent): void {
  followPointer(press.nativeEvent, {
    move: (event) => dragWire(id, moveSegments(points, indices, snapped(pointOf(event)), start, end)),
    end: (event) => endDrag(event !== null),
  });
}

function segmentNear(points: readonly Point[], { x, y }: Point): number {
  const gaps = segmentsOf(points).map(([a, b]) => {
    const within = (at: number, one: number, other: number) =>
      Math.min(Math.max(at, Math.min(one, other)), Math.max(one, other));
    return distance({ x, y }, { x: within(x, a.x, b.x), y: within(y, a.y, b.y) });
  });
  return gaps.indexOf(Math.min(...gaps));
}

const Wire = memo(function Wire({
  line,
  isSelected,
  isEditable,
}: {
  line: Line;
  isSelected: boolean;
  isEditable: boolean;
}) {
  const { id, from, to, words, kind } = line;
  const isTransition = kind === "transition";
  const press = (event: PointerEvent) => {
    if (event.button !== 0 || useWiring.getState().draft) return;
    const adds = event.shiftKey || event.ctrlKey || event.metaKey;
    selectWire(id, adds);
    if (isEditable && !adds && kind === "wire") dragSegments(line, [segmentNear(line.points, pointOf(event))], event);
  };
  return (
    <g
      className={isSelected ? "wire nopan is-selected" : "wire nopan"}
      role="button"
      tabIndex={0}
      aria-label={
        isTransition
          ? `Transition from ${from.block} to ${to.block}: ${words.join(" ")}`
          : `Wire from ${spell(from)} to ${spell(to)}`
      }
      aria-pressed={isSelected}
      data-wire={id}
      onPointerDown={press}
      onDoubleClick={() => isEditable && line.bends.length > 0 && straighten()}
    >
      <path className="wire-reach" d={pathOf(line.points)} />
      <WireSymbol line={line} />
    </g>
  );
});

export function Wires({ isEditable }: { isEditable: boolean }) {
  const lines = useShown(({ scene }) => scene.lines);
  const selected = new Set(useView(({ selection }) => selection.wires));
  return (
    <svg className="drawing canvas-layer canvas-wires">
      {[...lines].map(([id, line]) => (
        <Wire key={id} line={line} isSelected={selected.has(id)} isEditable={isEditable} />
      ))}
    </svg>
  );
}

function Grips({ line }: { line: Line }) {
  const isTransition = line.kind === "transition";
  const points = line.kind === "wire" ? line.points : [];
  const loosen = (isInput: boolean) => (event: PointerEvent) => {
    const { block, port, slot } = isInput ? line.to : line.from;
    startWire({ end: { block, port, slot }, isInput, replaces: line.id }, event.nativeEvent);
  };
  return (
    <g className="nopan">
      <g className="wire-raised">
        <WireSymbol line={{ ...line, labels: [] }} />
      </g>
      {segmentsOf(points).map(([start, end], index) => {
        const middle = { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 };
        const [x, y] = start.y === end.y ? [7, 2.5] : [2.5, 7];
        const bar = { x: middle.x - x, y: middle.y - y, width: 2 * x, height: 2 * y };
        const className = start.y === end.y ? "grip grip-across" : "grip grip-upright";
        return (
          distance(start, end) > 36 && (
            <rect
              key={index}
              className={className}
              {...bar}
              rx={2.5}
              onPointerDown={(event) => dragSegments(line, [index], event)}
            />
          )
        );
      })}
      {points.slice(1, -1).map((corner, index) => (
        <rect
          key={index}
          className="grip grip-corner"
          {...grown(boundsOf([corner]), 3.5)}
          onPointerDown={(event) => dragSegments(line, [index, index + 1], event)}
        />
      ))}
      {[line.start, line.end].map(({ x, y }, index) => (
        <circle key={index} className="grip grip-end" cx={x} cy={y} r={5} onPointerDown={loosen(index === 0)}>
          <title>Drag to another {isTransition ? "state" : "port"}</title>
        </circle>
      ))}
    </g>
  );
}

function DraftWire() {
  const { draft, pointer, target } = useWiring();
  const { parts } = useShown(({ scene }) => scene);
  const [start, end] = [parts.get(draft?.end.block ?? ""), parts.get(target?.block ?? "")];
  const pin = draft && pinOf(start?.figure, draft.end.port, draft.isInput);
  if (!draft || !start || !pin) return null;
  const fixed = anchorOf(start, pin);
  const other = target && pinOf(end?.figure, target.port, !draft.isInput);
  const outward = { x: fixed.outward.x ? -fixed.outward.x : (pointer?.x ?? 0) > fixed.x ? -1 : 1, y: 0 };
  const loose: Anchor | null = end && other ? anchorOf(end, other) : pointer && { ...pointer, outward, lead: pointer };
  const [from, to] = draft.isInput ? [loose, fixed] : [fixed, loose];
  const elbow = (a: Anchor, b: Anchor) =>
    pin.is_main || other ? plainRoute(a, b) : [a, { x: fixed.x, y: loose?.y ?? 0 }, b];
  const points = from && to ? elbow(from, to) : [];
  return (
    <g className="wire-draft">
      <path className="wire-line" d={pathOf(points)} />
      <path className="wire-arrow" d={arrowOf(points)} />
      <circle className="wire-arrow" cx={fixed.x} cy={fixed.y} r={4.5} />
    </g>
  );
}

function DraftTransition() {
  const { draft, pointer, target } = useWiring();
  const { parts } = useShown(({ scene }) => scene);
  const fixed = parts.get(draft?.end.block ?? "")?.boxes[0];
  const loose = parts.get(target?.block ?? "")?.boxes[0] ?? (pointer && boundsOf([pointer]));
  if (!draft || !fixed || !loose) return null;
  const [from, to] = draft.isInput ? [loose, fixed] : [fixed, loose];
  const points = from === to ? loopAt(from) : arcBetween(from, to, 15);
  return (
    <g className="wire-draft">
      <path className="wire-line" d={pathOf(points)} />
      <path className="wire-arrow" d={arrowOf(points)} />
    </g>
  );
}

export function WireTools() {
  const { blocks, wires } = useView(({ selection }) => selection);
  const line = useShown(({ scene }) =>
    blocks.length + wires.length === 1 ? scene.lines.get(wires[0] ?? "") : undefined,
  );
  const isDrawing = useWiring(({ draft }) => draft !== null);
  const Draft = useShown(({ scene }) => scene.isMachine) ? DraftTransition : DraftWire;
  return (
    <svg className="drawing canvas-layer canvas-grips">{isDrawing ? <Draft /> : line && <Grips line={line} />}</svg>
  );
}
