// Symbols, blocks and wires as plain SVG, for the canvas, the palette and pictures alike.
import type { CSSProperties } from "react";
import type { Vocabulary } from "../../engine/outline";
import { formatValue } from "../../ui/format";
import { CARD_STEP, LINE, START_MARK, type Figure } from "./figure";
import { heading } from "./plane";
import { arrowOf, pathOf, towards } from "./polyline";
import type { Line } from "./scene";
import { shapeOf, SLOTS, type Shape, type ShapeName } from "./shapes";
import "./drawing.css";

export type LoadBand = Vocabulary["load_bands"][number];

export interface Load {
  /** The utilization in whole percent. */
  percent: number;
  band: LoadBand;
}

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
      {detail && <path className="symbol-slots" d={detail} />}
    </>
  );
}

export function Tokens({ count }: { count: number }) {
  if (count > MOST_TOKENS) return <text y={4}>{formatValue(count)}</text>;
  return Array.from({ length: count }, (_, index) => {
    const { x, y } = heading((2 * Math.PI * index) / count + Math.PI);
    const reach = count === 1 ? 0 : 5 + count;
    return <circle key={index} cx={reach * x} cy={reach * y} r={4} />;
  });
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
  /** Of the time, for a state. */
  share?: number;
  /** How far the captions below give way. */
  drop?: number;
}

function StateSymbol({
  figure: { shape, title, captions, captionTop, isStart },
  share,
}: Omit<BlockProps, "isMirrored">) {
  const percent = share === undefined ? "" : formatValue(share, "%", share < 0.1 ? 2 : 3);
  const second = captions.join(" ") || percent;
  const mark = [START_MARK - 4, 0].map((gap) => ({ x: -shape.width / 2 - gap, y: 0 }));
  return (
    <g className="symbol symbol-state">
      <Outline shape={shape} />
      {share !== undefined && <path className="symbol-share" d={shape.outline} fillOpacity={0.45 * share} />}
      {isStart && (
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
      <text className="symbol-second" y={captionTop}>
        {second}
      </text>
    </g>
  );
}

export function BlockSymbol({ figure, isMirrored, load, share, drop = 0 }: BlockProps) {
  const { shape, shapeName, top, captionTop } = figure;
  if (shapeName === "state") return <StateSymbol {...{ figure, share }} />;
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
      {!load && <Tokens count={figure.tokens} />}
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
  const [before, tip] = points.slice(-2);
  const ring = link.isInhibitor && before && tip && towards(tip, before, RING);
  return (
    <>
      <path className={link.isSignal ? "wire-line wire-signal" : "wire-line"} d={pathOf(points)} />
      {ring ? (
        <circle className="wire-ring" cx={ring.x} cy={ring.y} r={RING} />
      ) : (
        <path className={link.isSignal ? "wire-arrow wire-signal" : "wire-arrow"} d={arrowOf(points)} />
      )}
      {labels.map(({ text, x, y, width, height }, index) => (
        <text
          key={index}
          className={link.words.length ? "transition-label" : "wire-label"}
          x={x + width / 2}
          y={y + height - 2}
        >
          {text}
        </text>
      ))}
    </>
  );
}
