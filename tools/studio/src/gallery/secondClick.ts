// People double-click what they want to open. The second click must not reach the editor that has taken its place.

const DOUBLE_CLICK_MS = 500;
const NEAR = 4;

export function ignoreSecondClick(first: { clientX: number; clientY: number; timeStamp: number }): void {
  const { clientX, clientY, timeStamp } = first;
  const stop = new AbortController();
  const ignore = (event: MouseEvent) => {
    const isNear = Math.hypot(event.clientX - clientX, event.clientY - clientY) < NEAR;
    if (!isNear || event.timeStamp - timeStamp > DOUBLE_CLICK_MS) return stop.abort();
    if (event.target instanceof Element && event.target.closest(".frame")) event.stopPropagation();
  };
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click", "dblclick"] as const)
    window.addEventListener(type, ignore, { capture: true, signal: stop.signal });
}
