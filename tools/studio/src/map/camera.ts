// Panning and zooming a map, by mouse, touch and keyboard. It fits the whole until the user moves it.
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { type RefObject, useCallback, useLayoutEffect, useMemo, useRef, useState } from "react";
import { type Camera, cameraToFit, type Size } from "./scene";
import type { Site } from "./topology";

const CLOSEST = 4;

export function useCamera(surface: RefObject<HTMLDivElement | null>, nodes: readonly Site[]) {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  const [camera, setCamera] = useState<Camera>(zoomIdentity);
  const [isMoving, setMoving] = useState(false);
  const isMoved = useRef(false);
  const zooming = useMemo(() => zoom<HTMLDivElement, unknown>().clickDistance(4), []);

  useLayoutEffect(() => {
    const element = surface.current;
    if (!element) return;
    zooming.on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<HTMLDivElement, unknown>) => {
      if (sourceEvent) isMoved.current = true;
      setCamera(transform);
    });
    zooming.on("start", () => setMoving(true)).on("end", () => setMoving(false));
    select(element).call(zooming).on("dblclick.zoom", null);
    const observer = new ResizeObserver(() => setSize({ width: element.clientWidth, height: element.clientHeight }));
    observer.observe(element);
    return () => observer.disconnect();
  }, [surface, zooming]);

  const moveTo = useCallback(
    ({ x, y, k }: Camera, isChosen = true) => {
      isMoved.current = isChosen;
      if (surface.current) zooming.transform(select(surface.current), zoomIdentity.translate(x, y).scale(k));
      return { x, y, k };
    },
    [surface, zooming],
  );

  const whole = useMemo(() => cameraToFit(nodes, size), [nodes, size]);
  useLayoutEffect(() => {
    zooming.scaleExtent([whole.k / 2, CLOSEST]);
    if (!isMoved.current) moveTo(whole, false);
  }, [whole, zooming, moveTo]);

  const [middleX, middleY] = [size.width / 2, size.height / 2];
  const centre = (x: number, y: number, k: number) => moveTo({ k, x: middleX - k * x, y: middleY + k * y });
  return {
    camera,
    /** A drag, a pinch or a turn of the wheel is under way. */
    isMoving,
    size,
    fit: () => moveTo(whole, false),
    pan: (right: number, down: number) => moveTo({ k: camera.k, x: camera.x - right, y: camera.y - down }),
    zoomBy: (factor: number) =>
      centre(
        (middleX - camera.x) / camera.k,
        (camera.y - middleY) / camera.k,
        Math.min(CLOSEST, Math.max(whole.k / 2, camera.k * factor)),
      ),
    /** Brings a point of the map to the middle, close enough to read the names around it. */
    visit: (x: number, y: number) => centre(x, y, Math.max(camera.k, 0.7)),
  };
}
