// Over the diagram: the state that a machine is in and the arrow that it took, tokens, and the units in use.
import { useMemo } from "react";
import { grown } from "../canvas/drawing/plane";
import type { Part } from "../canvas/drawing/scene";
import { Tokens, WireSymbol } from "../canvas/drawing/Symbols";
import { textWidth } from "../canvas/drawing/words";
import { useShown } from "../canvas/shown";
import { formatValue } from "../ui/format";
import { failedWithin } from "./changes";
import type { LevelChange } from "./film";
import { type Standing, standingsAfter } from "./signs";
import { pointAlong, RADIUS } from "./spots";
import { clockAt, startedBy, type Timeline } from "./timeline";

export const levelText = ({ name, value, unit }: LevelChange): string => `${name} = ${formatValue(value, unit)}`;

function Pill({ text, y, className }: { text: string; y: number; className: string }) {
  const width = textWidth(text, 12) + 10;
  return (
    <g className={className} transform={`translate(0 ${y})`}>
      <rect x={-width / 2} y={-8} width={width} height={16} rx={8} />
      <text y={3.5}>{text}</text>
    </g>
  );
}

function OfBlock({ part: { at, figure }, standing: { state, levels } }: { part: Part; standing: Standing }) {
  const values = [...levels.values()];
  const worded = values.map(
    ({ name, value, unit }) =>
      `${formatValue(value, unit)} ${name.replace("queue_length", "waiting").replace("_", " ")}`,
  );
  return (
    <g className="drawing standing" data-block={figure.name} transform={`translate(${at.x} ${at.y})`}>
      {state ? (
        <>
          {figure.shape.name === "machine" && <path className="symbol-body" d={figure.shape.outline} />}
          <Pill className="standing-state" text={state.change.state} y={-8} />
        </>
      ) : figure.shape.name === "place" ? (
        <>
          <path className="symbol-slots" d={figure.shape.outline} />
          <Tokens count={values[0]?.value ?? 0} />
        </>
      ) : (
        worded.map((text, row) => (
          <Pill key={row} className="job-count" text={text} y={17 * (row - (worded.length - 1) / 2)} />
        ))
      )}
    </g>
  );
}

/** The state is left when its arrow starts, and the next is lit when that ends. The arrow stays lit until another is. */
function Inside({ standing: { state }, position }: { standing: Standing; position: number }) {
  const { parts, lines } = useShown(({ scene }) => scene);
  if (!state) return null;
  const line = lines.get(state.change.transition ?? "");
  const isMoving = position < state.end;
  const dot = isMoving && line && pointAlong(line.points, (position - state.start) / (state.end - state.start));
  const box = parts.get(state.change.state)?.boxes[0];
  return (
    <>
      {line && (
        <g className="drawing standing-arrow" data-transition={line.id}>
          <WireSymbol line={line} />
        </g>
      )}
      {dot && <circle className="standing-dot" cx={dot.x} cy={dot.y} r={RADIUS} />}
      {box && !isMoving && (
        <rect className="standing-lit" data-state={state.change.state} {...grown(box, 1)} rx={box.height / 2 + 1} />
      )}
    </>
  );
}

/** Marks the blocks that have failed. */
export function Outages({ timeline, position }: { timeline: Timeline; position: number }) {
  const { sheet, scene } = useShown();
  const time = clockAt(timeline, position);
  const failed = failedWithin(timeline.film, time, time);
  return sheet?.blocks.map(({ name, paths }) => {
    const [at, count] = [scene.parts.get(name)?.at, paths.filter((path) => failed.has(path)).length];
    return (
      at &&
      count > 0 && (
        <g key={name} className="drawing standing" data-down={name} transform={`translate(${at.x} ${at.y})`}>
          <Pill className="standing-down" text={paths.length > 1 ? `${count} down` : "down"} y={0} />
        </g>
      )
    );
  });
}

export function useStandings({ signs }: Timeline, started: number): Map<string, Standing> {
  return useMemo(() => standingsAfter(signs.slice(0, started)), [signs, started]);
}

export function Standings({ timeline, position }: { timeline: Timeline; position: number }) {
  const standings = useStandings(timeline, startedBy(timeline.signs, position));
  const { sheet, scene } = useShown();
  const own = standings.get(timeline.path);
  if (own) return <Inside standing={own} position={position} />;
  const within = (path = "") =>
    standings.get(path) ?? [...standings].find(([block]) => block.startsWith(`${path}.`))?.[1];
  // A stack has no one state.
  return sheet?.blocks.map(({ name, paths }) => {
    const [part, standing] = [scene.parts.get(name), paths.length === 1 && within(paths[0])];
    return part && standing && <OfBlock key={name} {...{ part, standing }} />;
  });
}
