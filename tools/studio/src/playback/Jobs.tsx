// The jobs, over the diagram and in its coordinates.
import { memo, useMemo } from "react";
import { useGeometry } from "../canvas/geometry";
import { useModel } from "../state/model";
import { colourOf } from "./colours";
import { type Count, frameOf } from "./frame";
import "./playback.css";
import { usePlayer } from "./player";
import { spotOf } from "./spots";
import { Outages, Standings } from "./Standings";
import { castOf, isFalling, lineOf, startedBy, stepAt, type Timeline } from "./timeline";

/** Jobs bear their numbers if a step moves no more than these. */
const MOST_NUMBERED = 6;
const CROSS = "M-4-4 4 4M4-4-4 4";

interface JobProps {
  job: number;
  x: number;
  y: number;
  radius: number;
  opacity: number;
  colour: string;
  /** Null while it moves. */
  line: string | null;
  isDropped: boolean;
  isNumbered: boolean;
}

const Job = memo(function Job({ job, x, y, radius, opacity, colour, line, isDropped, isNumbered }: JobProps) {
  const style = { transform: `translate(${x}px, ${y}px)`, opacity };
  return (
    <g className="job" data-job={job} data-line={line} style={style}>
      <circle r={radius} fill={colour} />
      {isDropped && <path className="job-cross" d={CROSS} transform="scale(1.5)" />}
      {isNumbered && <text y={-radius - 2}>#{job}</text>}
    </g>
  );
});

function Others({ x, y, text, place }: Count) {
  const width = 10 + 6 * text.length;
  return (
    <g className="job-count" data-line={lineOf(place)} transform={`translate(${x} ${y})`}>
      <rect x={-width / 2} y={-8} width={width} height={16} rx={8} />
      <text y={3.5}>{text}</text>
    </g>
  );
}

function Frame({ timeline }: { timeline: Timeline }) {
  const stage = useGeometry();
  const position = usePlayer((player) => player.position);
  const started = startedBy(timeline.cues, position);
  const cast = useMemo(() => castOf(timeline, started), [timeline, started]);
  const cues = stepAt(timeline, position)?.cues;
  const actors = useMemo(() => new Set(cues?.map(({ move }) => move.job)), [cues]);
  const { dots, counts } = frameOf(cast, position, stage);
  const fallen = new Map(
    cues?.filter((cue) => isFalling(cue) && cue.end <= position).map(({ from }) => [from?.block, from]),
  );
  return (
    <svg className="jobs" aria-hidden>
      <Standings {...{ timeline, position }} />
      {timeline.film.outages.length > 0 && <Outages {...{ timeline, position }} />}
      {[...fallen.values()].map((place) => {
        const block = place && stage.blocks.get(place.block);
        if (!block) return null;
        const { x, y } = spotOf(block, place);
        return <path key={place.block} className="job-cross" d={CROSS} transform={`translate(${x} ${y + 24})`} />;
      })}
      {counts.map((count) => (
        <Others key={lineOf(count.place)} {...count} />
      ))}
      {dots.map(({ cue, isMoving, ...spot }) => (
        <Job
          key={cue.move.job}
          {...spot}
          job={cue.move.job}
          colour={colourOf(cue.move.class, timeline.film)}
          line={isMoving || !cue.to ? null : lineOf(cue.to)}
          isDropped={cue.move.move === "dropped" || isFalling(cue)}
          isNumbered={actors.size <= MOST_NUMBERED && actors.has(cue.move.job)}
        />
      ))}
    </svg>
  );
}

export function Jobs() {
  const timeline = usePlayer((player) => player.timeline);
  const path = useModel(({ outline }) => outline?.sheet.path);
  return timeline && timeline.path === path ? <Frame timeline={timeline} /> : null;
}
