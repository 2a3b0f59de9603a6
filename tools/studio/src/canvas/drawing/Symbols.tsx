// Symbols, blocks and wires as plain SVG, for the canvas, the palette and pictures alike.
import type { CSSProperties } from "react";
import type { Vocabulary } from "../../engine/outline";
import { CARD_STEP, LINE, type Figure } from "./figure";
import { arrowOf, pathOf } from "./polyline";
import type { Line } from "./scene";
import { shapeOf, SLOTS, type Shape, type ShapeName } from "./shapes";
import "./drawing.css";

export type LoadBand = Vocabulary["load_bands"][number];

export interface Load {
  /** The utilization in whole percent. */
  percent: number;
  band: LoadBand;
}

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
      {detail && <path className="symbol-slots" d={detail} />}
    </>
  );
}

export function SmallSymbol({ shapeName }: { shapeName: ShapeName }) {
  const shape = shapeOf(shapeName);
  const half = Math.max(52, 0.65 * shape.width);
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
  /** How far the captions below give way. */
  drop?: number;
}

export function BlockSymbol({ figure, isMirrored, load, drop = 0 }: BlockProps) {
  const { shape, shapeName, top, captionTop } = figure;
  const facing = isMirrored ? -1 : 1;
  return (
    <g className={`symbol symbol-${shapeName}`}>
      {(figure.isStack ? [2, 1, 0] : [0]).map((card) => (
        <g key={card} transform={`matrix(${facing} 0 0 1 ${card * CARD_STEP} ${-card * CARD_STEP})`}>
          <Outline shape={shape} fill={card ? undefined : load?.band.fill} />
        </g>
      ))}
      {load && (
        <text className="symbol-load" x={facing * (shape.middle ?? 0)} y={4} style={{ fill: load.band.ink }}>
          {load.percent}%
        </text>
      )}
      {shapeName === "unknown" && <text y={4}>?</text>}
      {shapeName === "port" ? (
        <text className="symbol-port-name" x={-2 * facing} y={4}>
          {figure.title}
        </text>
      ) : (
        <>
          <text className="symbol-class" y={top}>
            {figure.subtitle}
          </text>
          <text className="symbol-name" y={top + 14}>
            {figure.title}
          </text>
        </>
      )}
      {figure.captions.map((caption, index) => (
        <text key={index} className="symbol-caption" y={captionTop + index * LINE + (captionTop > 0 ? drop : 0)}>
          {caption}
        </text>
      ))}
    </g>
  );
}

export function WireSymbol({ line: { points, labels, link } }: { line: Line }) {
  return (
    <>
      <path className={link.isSignal ? "wire-line wire-signal" : "wire-line"} d={pathOf(points)} />
      <path className={link.isSignal ? "wire-arrow wire-signal" : "wire-arrow"} d={arrowOf(points)} />
      {labels.map(({ text, x, y, width, height }, index) => (
        <text key={index} className="wire-label" x={x + width / 2} y={y + height - 2}>
          {text}
        </text>
      ))}
    </>
  );
}
