// Keeps the right part of the diagram in view: all of a new sheet, and whatever is selected elsewhere.
import { useReactFlow, useStore } from "@xyflow/react";
import { useEffect, useLayoutEffect, useRef, type RefObject } from "react";
import { useView } from "../state/view";
import { encloses } from "./drawing/plane";
import { extentOf } from "./drawing/scene";
import { useShown } from "./shown";
import { attachViewport, bringIntoView, fit, visibleBox } from "./viewport";

export function useFraming(element: RefObject<HTMLElement | null>): void {
  const flow = useReactFlow();
  const isReady = useStore(({ panZoom }) => panZoom !== null);
  const [width, height] = [useStore((state) => state.width), useStore((state) => state.height)];
  const edition = useShown((shown) => shown.edition);
  /** The view and the plan as they were fitted, and the size since. */
  const framed = useRef({ view: "", width: 0, height: 0 });

  useLayoutEffect(() => (element.current ? attachViewport(flow, element.current) : undefined), [flow, element]);
  useLayoutEffect(() => {
    if (!isReady) return;
    fit();
    framed.current.view = JSON.stringify(flow.getViewport());
  }, [edition, isReady, flow]);

  // When a pane opens or closes, a fitted view stays fitted, and a diagram that was all in view stays so.
  useLayoutEffect(() => {
    const before = framed.current;
    const [all, visible, { zoom }] = [extentOf(useShown.getState().scene), visibleBox(), flow.getViewport()];
    const wasWhole = encloses({ ...visible, width: before.width / zoom, height: before.height / zoom }, all);
    const refits = before.view === JSON.stringify(flow.getViewport()) || (wasWhole && !encloses(visible, all));
    if (refits) fit();
    framed.current = { view: refits ? JSON.stringify(flow.getViewport()) : "", width, height };
  }, [width, height, flow]);

  useEffect(
    () =>
      useView.subscribe(({ selection, selectedIn }, before) => {
        if (selection !== before.selection && selectedIn !== "canvas") bringIntoView(selection.blocks, selection.wires);
      }),
    [],
  );
}
