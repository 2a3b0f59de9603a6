// The part of the diagram that is in view, for the commands and the palette, which lie outside React Flow.
import { getViewportForBounds, type ReactFlowInstance } from "@xyflow/react";
import { boundsOf, centreOf, encloses, grown, minus } from "./drawing/plane";
import { extentOf } from "./drawing/scene";
import type { Box, Point } from "./geometry";
import { useShown } from "./shown";

export const ZOOM = { least: 0.05, fitted: 1.2, most: 3 };
/** The pixels that the toolbars cover. */
const COVERED = { top: 48, bottom: 44 };
const PADDING = { top: `${COVERED.top}px`, bottom: `${COVERED.bottom}px`, x: "20px" } as const;

type Flow = Pick<ReactFlowInstance, "getViewport" | "setViewport" | "screenToFlowPosition">;
let mounted: { flow: Flow; element: HTMLElement } | null = null;

export function attachViewport(flow: Flow, element: HTMLElement): () => void {
  mounted = { flow, element };
  return () => void (mounted = null);
}

export const focusCanvas = (): void => mounted?.element.focus({ preventScroll: true });

export const pointOf = ({ clientX, clientY }: { clientX: number; clientY: number }): Point =>
  mounted?.flow.screenToFlowPosition({ x: clientX, y: clientY }, { snapToGrid: false }) ?? { x: 0, y: 0 };

export const isOverCanvas = ({ clientX, clientY }: PointerEvent): boolean =>
  mounted?.element.contains(document.elementFromPoint(clientX, clientY)) ?? false;

export const currentZoom = (): number => mounted?.flow.getViewport().zoom ?? 1;

export function visibleBox(): Box {
  const { left = 0, top = 0, right = 0, bottom = 0 } = mounted?.element.getBoundingClientRect() ?? {};
  return boundsOf([pointOf({ clientX: left, clientY: top }), pointOf({ clientX: right, clientY: bottom })]);
}

export function fit(): void {
  if (!mounted?.element.clientWidth) return;
  const { scene } = useShown.getState();
  const { clientWidth, clientHeight } = mounted.element;
  const fitted = getViewportForBounds(extentOf(scene), clientWidth, clientHeight, ZOOM.least, ZOOM.fitted, PADDING);
  void mounted.flow.setViewport(scene.parts.size ? fitted : { x: 0, y: 0, zoom: 1 });
}

/** In pixels. */
export function panBy(shift: Point): void {
  if (!mounted) return;
  const { x, y, zoom } = mounted.flow.getViewport();
  void mounted.flow.setViewport({ x: x + shift.x, y: y + shift.y, zoom });
}

/** Pans when a drag comes close to the edge. */
export function panAtEdge({ clientX, clientY }: PointerEvent): void {
  const { left = 0, top = 0, right = 0, bottom = 0 } = mounted?.element.getBoundingClientRect() ?? {};
  const push = (at: number, low: number, high: number) => (at < low + 16 ? 10 : at > high - 16 ? -10 : 0);
  const shift = { x: push(clientX, left, right), y: push(clientY, top, bottom) };
  if (shift.x || shift.y) panBy(shift);
}

/** Leaves the view alone if they are in it; shows all if that stays readable; and otherwise goes to them. */
export function bringIntoView(blocks: readonly string[], wires: readonly string[] = []): void {
  const { scene } = useShown.getState();
  const boxes = [
    ...blocks.flatMap((name) => scene.parts.get(name)?.extent ?? []),
    ...wires.flatMap((id) => scene.lines.get(id)?.bounds ?? []),
  ];
  const [wanted, visible, all, zoom] = [boundsOf(boxes), visibleBox(), grown(extentOf(scene), 40), currentZoom()];
  const [top, bottom] = [COVERED.top / zoom, COVERED.bottom / zoom];
  // Grown, since a fitted diagram touches these edges.
  const clear = grown({ ...visible, y: visible.y + top, height: visible.height - top - bottom }, 2 / zoom);
  if (boxes.length === 0 || encloses(clear, wanted)) return;
  if (zoom * Math.min(visible.width / all.width, visible.height / all.height) > 0.65) return fit();
  const { x, y } = minus(centreOf(visible), centreOf(wanted));
  panBy({ x: x * zoom, y: y * zoom });
}
