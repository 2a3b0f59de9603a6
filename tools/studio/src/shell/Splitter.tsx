// The edge of a pane, which is dragged or moved with the arrow keys. It sizes the element that it is in.
import { type KeyboardEvent, type PointerEvent, useEffect, useRef, useState } from "react";
import { resize, type SizeName } from "./panes";

const STEP = 24;
const SMALLEST = 120;

interface Props {
  label: string;
  name: SizeName;
  edge: "left" | "right" | "top";
}

export function Splitter({ label, name, edge }: Props) {
  const handle = useRef<HTMLDivElement>(null);
  const grip = useRef({ size: 0, at: 0 });
  const [size, setSize] = useState(0);
  const isLevel = edge === "top";
  useEffect(() => {
    const pane = handle.current?.parentElement;
    if (!pane) return;
    const observer = new ResizeObserver(() => setSize(isLevel ? pane.offsetHeight : pane.offsetWidth));
    observer.observe(pane);
    return () => observer.disconnect();
  }, [isLevel]);

  const move = (from: number, by: number) =>
    resize(name, Math.max(SMALLEST, Math.round(from + (edge === "right" ? by : -by))));
  const along = ({ clientX, clientY }: PointerEvent) => (isLevel ? clientY : clientX);
  const onKeyDown = ({ key }: KeyboardEvent) => {
    if (key === (isLevel ? "ArrowUp" : "ArrowLeft")) move(size, -STEP);
    if (key === (isLevel ? "ArrowDown" : "ArrowRight")) move(size, STEP);
  };
  return (
    <div
      ref={handle}
      className={`splitter splitter-${edge}`}
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={isLevel ? "horizontal" : "vertical"}
      aria-valuenow={size}
      aria-valuemax={isLevel ? innerHeight : innerWidth}
      onKeyDown={onKeyDown}
      onDoubleClick={() => resize(name, null)}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        grip.current = { size, at: along(event) };
      }}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId))
          move(grip.current.size, along(event) - grip.current.at);
      }}
    />
  );
}
