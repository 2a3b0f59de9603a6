// The scene to draw. A crowded one is only shifted and scaled while the camera moves, and drawn anew when that rests.
import { useMemo, useState } from "react";
import { type Camera, sceneMaker, type Size } from "./scene";
import type { Topology } from "./topology";

/** So many strokes can be drawn for every frame. */
const MOST_LIVE = 400;

export function useScene(topology: Topology, camera: Camera, size: Size, isMoving: boolean) {
  const makeScene = useMemo(() => sceneMaker(topology), [topology]);
  const [drawn, setDrawn] = useState(camera);
  const scene = useMemo(() => makeScene(drawn, size), [makeScene, drawn, size]);
  if (drawn !== camera && (!isMoving || scene.strokes.length <= MOST_LIVE)) setDrawn(camera);
  const scale = camera.k / drawn.k;
  const transform = `translate(${camera.x - scale * drawn.x}px, ${camera.y - scale * drawn.y}px) scale(${scale})`;
  return { scene, transform, currentScene: () => (drawn === camera ? scene : makeScene(camera, size)) };
}
