// A note beside an element, kept within the window and above every pane.
import { useLayoutEffect, useRef, type ReactNode } from "react";
import { createPortal } from "react-dom";

const GAP = 8;

export function Tip({ beside, id, children }: { beside: Element; id?: string; children: ReactNode }) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!ref.current) return;
    const { offsetWidth, offsetHeight, style } = ref.current;
    const { left, right, top } = beside.getBoundingClientRect();
    style.left = `${Math.max(GAP, right + offsetWidth + 2 * GAP < innerWidth ? right + GAP : left - offsetWidth - GAP)}px`;
    style.top = `${Math.max(GAP, Math.min(top - 4, innerHeight - offsetHeight - GAP))}px`;
  });
  return createPortal(
    <div ref={ref} id={id} role="tooltip" className="canvas-tip">
      {children}
    </div>,
    document.body,
  );
}
