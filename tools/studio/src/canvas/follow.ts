// Follows one pointer from its press until it is lifted, or Escape is pressed.

/** A press that moves fewer pixels is a tap. */
const TAP_SLOP = 6;

export const isDrag = (press: PointerEvent, { clientX, clientY }: PointerEvent): boolean =>
  Math.hypot(clientX - press.clientX, clientY - press.clientY) > TAP_SLOP;

interface Follower {
  /** Once it has moved further than a tap does. */
  move: (event: PointerEvent) => void;
  /** Null if it was cancelled. */
  end: (event: PointerEvent | null, hasMoved: boolean) => void;
}

export function followPointer(press: PointerEvent, { move, end }: Follower): void {
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  let hasMoved = false;
  const stop = (event: PointerEvent | null) => {
    listening.abort();
    end(event, hasMoved);
  };
  const onMove = (event: PointerEvent) => {
    if (event.pointerId !== press.pointerId) return;
    hasMoved ||= isDrag(press, event);
    if (hasMoved) move(event);
  };
  const onKey = (event: KeyboardEvent) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    stop(null);
  };
  window.addEventListener("pointermove", onMove, options);
  window.addEventListener("pointerup", (event) => event.pointerId === press.pointerId && stop(event), options);
  window.addEventListener("pointercancel", () => stop(null), options);
  window.addEventListener("keydown", onKey, options);
}
