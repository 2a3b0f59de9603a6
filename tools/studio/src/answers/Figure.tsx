// A plot that fills its room, under a bar with its controls.
import * as Plot from "@observablehq/plot";
import { type ReactNode, useContext, useEffect, useMemo, useRef, useState } from "react";
import { Caveat } from "./caveats";
import type { Drawing, Logs } from "./chart";
import { drawLegend, FONT, type Key, LINE_HEIGHT, textWidth } from "./legend";

const MARGIN = 8;
const LEFT_MARGIN = 68;

function render({ options, keys, note }: Drawing, caveat: string, width: number, height: number): Element {
  const title = options.y?.label ?? "";
  const notes: Key[] = [];
  if (note) notes.push({ label: note, colour: "var(--faint)", sign: "none" });
  if (caveat) notes.push({ label: caveat, colour: "var(--ink)", sign: "none" });
  const legend = drawLegend([...keys, ...notes], Math.min(MARGIN + textWidth(title) + 20, width / 2), width - MARGIN);
  return Plot.plot({
    ...options,
    width,
    height,
    marginTop: legend.lines * LINE_HEIGHT + 10,
    marginLeft: LEFT_MARGIN,
    marginRight: 26,
    marginBottom: 34,
    style: { font: FONT },
    ariaLabel: `Plot of ${title} against ${options.x?.label}`,
    x: { ...options.x, labelAnchor: "center" },
    y: { ...options.y, label: null, grid: true, ticks: Math.max(3, height / 45) },
    marks: [
      () => legend.group,
      Plot.text([title], {
        frameAnchor: "top-left",
        dx: MARGIN - LEFT_MARGIN,
        dy: -legend.lines * LINE_HEIGHT - 6,
        fontWeight: 600,
      }),
      ...(options.marks ?? []),
    ],
  });
}

interface Props {
  /** It is called again whenever it changes. */
  draw: (logs: Logs) => Drawing;
  /** Beside the controls. The drawing's own note is part of the picture. */
  note?: string;
  children?: ReactNode;
}

export function Figure({ draw, note, children }: Props) {
  const [logs, setLogs] = useState<Logs>({ x: false, y: false });
  const [{ width, height }, setSize] = useState({ width: 0, height: 0 });
  const room = useRef<HTMLDivElement>(null);
  const caveat = useContext(Caveat);
  const drawing = useMemo(() => draw(logs), [draw, logs]);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setSize(entry.contentRect));
    if (room.current) observer.observe(room.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    if (drawing.obstacle || width < 100 || height < 60) return;
    const svg = render(drawing, caveat, Math.floor(width), Math.floor(height));
    room.current?.append(svg);
    return () => svg.remove();
  }, [drawing, caveat, width, height]);
  return (
    <>
      <div className="plot-bar">
        {children}
        <span className="plot-note" title={note}>
          {note}
        </span>
        {(["x", "y"] as const).map((axis) => (
          <button
            key={axis}
            type="button"
            className="quiet"
            aria-pressed={logs[axis]}
            disabled={drawing.options[axis]?.type === "point"}
            onClick={() => setLogs({ ...logs, [axis]: !logs[axis] })}
          >
            log {axis}
          </button>
        ))}
      </div>
      <div ref={room} className="plot">
        {drawing.obstacle && <p className="answers-hint">{drawing.obstacle}</p>}
      </div>
    </>
  );
}
