// Under the map of a network that changes: the controls that play its run.
import { Pause, Play, StepBack, StepForward, X } from "lucide-react";
import { useEffect } from "react";
import { latestChanges } from "../../../pictures/playback/changes.js";
import "../playback/playback.css";
import { useAction } from "../ui/actions";
import { formatTime } from "../ui/format";
import { IconButton } from "../ui/IconButton";
import { closeReplay, type MapFrame, openReplay, replayRun, useReplay } from "./replay";
import type { Topology } from "./topology";

/** In milliseconds. */
const FRAME_TIME = 250;

function Controls({ topology, frame }: { topology: Topology; frame: MapFrame }) {
  const isPlaying = useReplay((replay) => replay.isPlaying);
  const { index, count } = frame;
  const isLast = index === count - 1;
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setTimeout(
      () => useReplay.setState(isLast ? { isPlaying: false } : { index: index + 1 }),
      FRAME_TIME,
    );
    return () => clearTimeout(timer);
  }, [isPlaying, index, isLast]);

  const seek = (to: number) => useReplay.setState({ index: Math.min(count - 1, Math.max(0, to)), isPlaying: false });
  const toggle = () => useReplay.setState({ isPlaying: !isPlaying, index: isLast && !isPlaying ? 0 : index });
  useAction({ id: "replay.play", label: "Play or pause the changes", keys: "P", run: toggle });
  useAction({ id: "replay.forward", label: "Step the changes forward", keys: ".", run: () => seek(index + 1) });
  useAction({ id: "replay.back", label: "Step the changes back", keys: ",", run: () => seek(index - 1) });
  const clock = `${formatTime(frame.from)} – ${formatTime(frame.to)}`;
  const next = topology.changes[0];
  const story = latestChanges(topology, frame.last) || (next && `The first change comes at ${formatTime(next.time)}.`);
  return (
    <section className="playback-open map-replay" aria-label="Playback">
      <div className="playback-controls">
        <IconButton icon={StepBack} label="Step back" keys="," onClick={() => seek(index - 1)} />
        <IconButton icon={isPlaying ? Pause : Play} label={isPlaying ? "Pause" : "Play"} keys="P" onClick={toggle} />
        <IconButton icon={StepForward} label="Step forward" keys="." onClick={() => seek(index + 1)} />
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={clock}
          max={count - 1}
          value={index}
          onChange={({ target }) => seek(target.valueAsNumber)}
        />
        <span className="map-clock">{clock}</span>
        <IconButton icon={X} label="Close the playback" onClick={closeReplay} />
      </div>
      <div className="playback-story">
        <p role="status" title={story}>
          {story}
        </p>
      </div>
    </section>
  );
}

function Opener({ topology, path }: { topology: Topology; path: string }) {
  const progress = replayRun.use((state) => state.progress);
  const run = () => (progress === null ? void openReplay(topology, path) : closeReplay());
  useAction({ id: "replay.play", label: "Play or pause the changes", keys: "P", run });
  return (
    <section className="playback-closed map-replay-opener" aria-label="Playback">
      <button type="button" className="quiet" title="Watch the loads move as the network changes (P)" onClick={run}>
        {progress === null ? <Play aria-hidden /> : <X aria-hidden />}
        {progress === null ? "Play the changes" : `Running… ${Math.round(100 * progress)}%`}
      </button>
    </section>
  );
}

export function ReplayBar({ topology, frame, path }: { topology: Topology; frame: MapFrame | null; path: string }) {
  useEffect(() => closeReplay, []);
  if (topology.changes.length === 0) return null;
  return frame ? <Controls {...{ topology, frame }} /> : <Opener {...{ topology, path }} />;
}
