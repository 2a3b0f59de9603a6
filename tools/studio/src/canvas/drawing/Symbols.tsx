// Symbols, blocks and wires as plain SVG, for the canvas, the palette and pictures alike.
import type { CSSProperties } from "react";
import { SLOTS } from "../../../../pictures/playback/spots.js";
import type { Vocabulary } from "../../engine/outline";
import type { Lettering, Shape } from "../../engine/scene";
import { formatValue } from "../../ui/format";
import { heading } from "./plane";
import { arrowOf, pathOf, towards } from "./polyline";
import type { Figure, Line } from "./scene";
import "./drawing.css";

export type LoadBand = Vocabulary["load_bands"][number];

export interface Load {
  /** The utilization in whole percent. */
  percent: number;
  band: LoadBand;
}

const CARD_STEP = 4;
const RING = 4;
const MOST_TOKENS = 6;

const painted = (className: string, fill?: string) =>
  fill ? { className: `${className} is-loaded`, style: { "--load": fill } as CSSProperties } : { className };

function Outline({ shape: { outline, detail, slots }, fill }: { shape: Shape; fill?: string }) {
  const bars = slots && Array.from({ length: SLOTS - 1 }, (_, bar) => slots.x + ((bar + 1) * slots.width) / SLOTS);
  return (
    <>
      {slots && <rect {...slots} {...painted("symbol-slots", outline ? undefined : fill)} />}
      {slots && (outline || !fill) && (
        <path className="symbol-bars" d={bars?.map((x) => `M${x} ${slots.y}v${slots.height}`).join("")} />
      )}
      {outline && <path d={outline} {...painted("symbol-body", fill)} />}
      {detail && <path className="symbol-detail" d={detail} />}
    </>
  );
}

function Tokens({ count }: { count: number }) {
  if (count > MOST_TOKENS) return <text y={4}>{formatValue(count)}</text>;
  return Array.from({ length: count }, (_, index) => {
    const { x, y } = heading((2 * Math.PI * index) / count + Math.PI);
    const reach = count === 1 ? 0 : 5 + count;
    return <circle key={index} cx={reach * x} cy={reach * y} r={4} />;
  });
}

export function SmallSymbol({ shape }: { shape: Shape }) {
  const half = Math.max(52, 0.65 * shape.box.width);
  return (
    <svg className="drawing small-symbol" viewBox={`${-half} ${-half / 2} ${2 * half} ${half}`} aria-hidden>
      <Outline shape={shape} />
    </svg>
  );
}

interface BlockProps {
  figure: Figure;
  isMirrored: boolean;
  load?: Load;
  /** Of the time, for a state. */
  share?: number;
  /** How far the captions below give way. */
  drop?: number;
}

function StateSymbol({ figure: { shape, title, captions, boxes, is_start }, share }: Omit<BlockProps, "isMirrored">) {
  const percent = share === undefined ? "" : formatValue(share, "%", share < 0.1 ? 2 : 3);
  const second = captions.join(" ") || percent;
  const mark = [(boxes[1]?.x ?? 0) + 4, shape.box.x].map((x) => ({ x, y: 0 }));
  return (
    <g className="symbol symbol-state">
      <Outline shape={shape} />
      {share !== undefined && <path className="symbol-share" d={shape.outline} fillOpacity={0.45 * share} />}
      {is_start && (
        <g className="symbol-start">
          <circle className="wire-arrow" cx={mark[0]?.x} r={4} />
          <path className="wire-line" d={pathOf(mark)} />
          <path className="wire-arrow" d={arrowOf(mark)} />
        </g>
      )}
      <text className="symbol-name" y={second ? -2 : 4.5}>
        {title}
        {captions.length > 0 && percent && (
          <tspan className="symbol-second" dx={6}>
            {percent}
          </tspan>
        )}
      </text>
      <text className="symbol-second" y={12}>
        {second}
      </text>
    </g>
  );
}

function Words({ lines, drop = 0, kind = "symbol" }: { lines: readonly Lettering[]; drop?: number; kind?: string }) {
  return lines.map(({ text, style, at }, index) => (
    <text key={index} className={kind === "symbol" ? `symbol-${style}` : `${kind}-label`} x={at.x} y={at.y + drop}>
      {text}
    </text>
  ));
}

export function BlockSymbol({ figure, isMirrored, load, share, drop = 0 }: BlockProps) {
  const { shape, angle } = figure;
  if (shape.name === "state") return <StateSymbol {...{ figure, share }} />;
  // A link's load stands beside it, and a machine's in place of its emblem.
  const isLink = shape.name === "link";
  const facing = isMirrored && !isLink ? -1 : 1;
  const shown = load && shape.name === "machine" ? { ...shape, detail: "" } : shape;
  return (
    <g className={`symbol symbol-${shape.name}`}>
      {(figure.is_stack ? [2, 1, 0] : [0]).map((card) => (
        <g key={card} transform={`matrix(${facing} 0 0 1 ${card * CARD_STEP} ${-card * CARD_STEP}) rotate(${angle})`}>
          <Outline shape={shown} fill={card ? undefined : load?.band.fill} />
        </g>
      ))}
      {load && (
        <text
          className={`symbol-load symbol-${figure.load.style}`}
          x={facing * figure.load.at.x}
          y={figure.load.at.y}
          style={isLink ? undefined : { fill: load.band.ink }}
        >
          {load.percent}%
        </text>
      )}
      {!load && <Tokens count={figure.tokens} />}
      {shape.name === "unknown" && <text y={4}>?</text>}
      <Words lines={figure.heading} />
      <Words lines={figure.footing} drop={drop} />
    </g>
  );
}

export function WireSymbol({ line: { points, labels, kind, hasHead, is_signal, is_inhibitor } }: { line: Line }) {
  const [before, tip] = points.slice(-2);
  const ring = is_inhibitor && before && tip && towards(tip, before, RING);
  return (
    <>
      <path className={is_signal ? "wire-line wire-signal" : "wire-line"} d={pathOf(points, hasHead)} />
      {ring && <circle className="wire-ring" cx={ring.x} cy={ring.y} r={RING} />}
      {!ring && hasHead && <path className={is_signal ? "wire-arrow wire-signal" : "wire-arrow"} d={arrowOf(points)} />}
      <Words lines={labels} kind={kind === "transition" ? kind : "wire"} />
    </>
  );
}
