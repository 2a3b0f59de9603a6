// The shape of a distribution, with its mean.
import { formatValue } from "../ui/format";
import type { Law } from "./evaluation";

const [WIDTH, HEIGHT] = [200, 40];
/** A density that shoots up in one bin is cut at so many times its height a few bins on. */
const STEEPEST = 4;

/** It starts at zero where that is near, so that a shift shows. */
function axisOf({ from, to }: Law): [number, number] {
  const width = to - from || Math.abs(to) || 1;
  const start = from >= 0 && from <= width ? 0 : from - width / 20;
  return [start, to + (from === to ? width : width / 20)];
}

const figure = (value: number | null, unit = "") => (value === null ? "∞" : formatValue(value, unit, 3));

export function Shape({ law }: { law: Law }) {
  const [start, end] = axisOf(law);
  const x = (value: number) => (WIDTH * (value - start)) / (end - start);
  const y = (share: number) => HEIGHT * (1 - 0.92 * Math.min(share, 1.05));
  const heights = law.density.map(([, height]) => height).sort((a, b) => b - a);
  const top = Math.min(heights[0] ?? 0, STEEPEST * (heights[3] || Infinity)) || 1;
  const edge = (at: number, point?: [number, number]): [number, number] => [at, point?.[1] ?? 0];
  const curve = [edge(law.from, law.density[0]), ...law.density, edge(law.to, law.density.at(-1))]
    .map(([at, height]) => `${x(at)},${y(height / top)}`)
    .join(" ");
  // Beside a density, an atom's height is its probability.
  const tallest = heights.length ? 1 : Math.max(...law.atoms.map(([, chance]) => chance));
  const stems = law.atoms.map(([at, chance]) => `M${x(at)},${HEIGHT}V${y(chance / tallest)}`).join("");
  return (
    <svg className="shape" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden>
      {heights.length > 0 && <polygon points={`${x(law.from)},${HEIGHT} ${curve} ${x(law.to)},${HEIGHT}`} />}
      {heights.length > 0 && <polyline points={curve} />}
      <path className="shape-axis" d={`M0,${HEIGHT}H${WIDTH}`} />
      {law.mean !== null && <path className="shape-mean" d={`M${x(law.mean)},0V${HEIGHT}`} />}
      <path className="shape-atoms" d={stems} />
    </svg>
  );
}

export const summaryOf = (law: Law): string => `mean ${figure(law.mean, law.unit)}, cv ${figure(law.cv)}`;

export function Sketch({ law, isStale }: { law: Law; isStale: boolean }) {
  const [start, end] = axisOf(law);
  return (
    <figure className={`sketch ${isStale ? "stale" : ""}`} aria-label={`Sketch: ${summaryOf(law)}`}>
      <div>
        <Shape law={law} />
        <div className="sketch-ends">
          <span>{start === 0 ? "0" : figure(start, law.unit)}</span>
          <span title={`${formatValue(law.above, "%", 2)} of the values are greater`}>
            {figure(end, law.unit)}
            {law.above > 0 && " →"}
          </span>
        </div>
      </div>
      <dl>
        <dt className="sketch-mean">mean</dt>
        <dd>{figure(law.mean, law.unit)}</dd>
        <dt title="The standard deviation over the mean">cv</dt>
        <dd>{figure(law.cv)}</dd>
        <dt title="99% of the values are at most this">p99</dt>
        <dd>{figure(law.p99, law.unit)}</dd>
      </dl>
    </figure>
  );
}
