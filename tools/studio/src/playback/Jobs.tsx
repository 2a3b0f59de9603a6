// The jobs, states and levels, over the diagram and in its coordinates.
import { createElement, type ReactNode, useMemo } from "react";
import "../../../pictures/playback/marks.css";
import { jobMarks, standingMarks } from "../../../pictures/playback/marks.js";
import { castOf, startedBy } from "../../../pictures/playback/timeline.js";
import type { Maker, Timeline } from "../../../pictures/playback/types";
import { useGeometry } from "../canvas/geometry";
import { useModel } from "../state/model";
import "./playback.css";
import { usePlayer, useStandings } from "./player";

const make: Maker<ReactNode> = createElement;

function Frame({ timeline }: { timeline: Timeline }) {
  const stage = useGeometry();
  const position = usePlayer((player) => player.position);
  const started = startedBy(timeline.cues, position);
  const cast = useMemo(() => castOf(timeline, started), [timeline, started]);
  const standings = useStandings(timeline);
  return (
    <svg className="jobs" aria-hidden>
      {standingMarks(make, timeline, position, stage, standings)}
      {jobMarks(make, timeline, position, stage, cast)}
    </svg>
  );
}

export function Jobs() {
  const timeline = usePlayer((player) => player.timeline);
  const path = useModel(({ outline }) => outline?.sheet.path);
  return timeline && timeline.path === path ? <Frame timeline={timeline} /> : null;
}
