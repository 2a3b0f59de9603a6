// What the colours of a map mean. It is SVG, so that a saved picture has it too.
import type { Looks } from "./looks";

const [LETTER, SAMPLE, GAP, ROW] = [6.3, 20, 12, 18];

/** It stands in the lower left corner of so much room, and wraps where that is narrow. */
export function Legend({ looks: { caption, legend }, width, height }: { looks: Looks; width: number; height: number }) {
  let [x, row] = [LETTER * caption.length + GAP, 0];
  let right = x;
  const items = legend.map((look) => {
    const length = SAMPLE + 4 + LETTER * look.label.length + GAP;
    if (x + length > width - 16) [x, row] = [0, row + 1];
    right = Math.max(right, (x += length));
    return { look, x: x - length, y: ROW * row };
  });
  return (
    <g className="map-legend" transform={`translate(14 ${height - 17 - ROW * row})`}>
      <rect x={-6} y={-11} width={right + 2} height={ROW * row + 22} rx={6} />
      <text y={4}>{caption}</text>
      {items.map(({ look, x: left, y }) => (
        <g key={look.label} transform={`translate(${left} ${y})`}>
          {look.isDark && <path className="map-casing" d={`M0 0h${SAMPLE}`} strokeWidth={look.width + 2} />}
          <path d={`M0 0h${SAMPLE}`} style={{ stroke: look.colour }} strokeWidth={look.width} />
          <text x={SAMPLE + 4} y={4}>
            {look.label}
          </text>
        </g>
      ))}
    </g>
  );
}
