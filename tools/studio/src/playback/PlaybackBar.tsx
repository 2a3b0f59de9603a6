// The controls of the animation, its clock, and what the current step does.
import { Pause, Play, SkipBack, StepBack, StepForward, X } from "lucide-react";
import { type KeyboardEvent, useMemo, useState } from "react";
import { latestChanges } from "../../../pictures/playback/changes.js";
import { colourOf } from "../../../pictures/playback/colours.js";
import { clockAt, clockDigits, stepAt } from "../../../pictures/playback/timeline.js";
import type { Timeline } from "../../../pictures/playback/types";
import { levelText, storyOf } from "../../../pictures/playback/words.js";
import { useModel } from "../state/model";
import { useAction } from "../ui/actions";
import { formatTime } from "../ui/format";
import { IconButton } from "../ui/IconButton";
import "./playback.css";
import {
  changeSpeed,
  close,
  goTo,
  seek,
  SPEEDS,
  stepBack,
  stepForward,
  togglePlay,
  usePlayer,
  useStandings,
} from "./player";

const KEYS = { play: "P", forward: ".", back: ",", faster: ">", slower: "<" };

function stepByKey(event: KeyboardEvent): void {
  if (/^Arrow(Right|Up)$/.test(event.key)) void stepForward();
  else if (/^Arrow(Left|Down)$/.test(event.key)) void stepBack();
  else return;
  event.preventDefault();
}

function Clock({ timeline }: { timeline: Timeline }) {
  const position = usePlayer((player) => player.position);
  const [typed, setTyped] = useState<string | null>(null);
  const clock = formatTime(clockAt(timeline, position), clockDigits(timeline));
  return (
    <>
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={clock}
        max={timeline.length}
        step="any"
        value={position}
        onChange={({ target }) =>
          seek(target.valueAsNumber > timeline.length - 1e-6 ? timeline.length : target.valueAsNumber)
        }
        onKeyDown={stepByKey}
      />
      <input
        className="playback-clock"
        aria-label="Clock"
        title="The simulated time. Type another, such as 100 s, to go there."
        spellCheck={false}
        value={typed ?? clock}
        onFocus={({ target }) => {
          setTyped(clock);
          target.select();
        }}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={() => setTyped(null)}
        onKeyDown={({ key, currentTarget }) => {
          if (key === "Enter" && typed) goTo(typed);
          if (key === "Enter" || key === "Escape") currentTarget.blur();
        }}
      />
    </>
  );
}

function Variables({ timeline }: { timeline: Timeline }) {
  const levels = [...(useStandings(timeline).get(timeline.path)?.levels.values() ?? [])];
  return (
    levels.length > 0 && (
      <ul aria-label="Variables">
        {levels.map((level) => (
          <li key={level.name}>{levelText(level)}</li>
        ))}
      </ul>
    )
  );
}

function Story({ timeline }: { timeline: Timeline }) {
  const step = usePlayer(({ position }) => stepAt(timeline, position));
  const isPlaying = usePlayer(({ goal }) => goal === Infinity);
  const isLoading = usePlayer((player) => player.isLoading);
  const { film } = timeline;
  const changed = usePlayer(({ position }) => latestChanges(film, clockAt(timeline, position)));
  const told = useMemo(() => storyOf(step, timeline), [step, timeline]);
  const classes = useMemo(() => [...new Set(film.moves.map((move) => move.class))].sort(), [film]);
  const words = isLoading ? "Recording…" : told;
  return (
    <div className="playback-story">
      <p role="status" aria-live={isPlaying ? "off" : "polite"} title={words}>
        {words}
      </p>
      {changed && (
        <ul aria-label="Changes">
          <li>{changed}</li>
        </ul>
      )}
      <Variables timeline={timeline} />
      {classes.some(Boolean) && (
        <ul aria-label="Job classes">
          {classes.map((name) => (
            <li key={name}>
              <i style={{ background: colourOf(name, film) }} />
              {name || "no class"}
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

function usePlaybackActions(canPlay: boolean, isOpen: boolean): void {
  const action = (id: keyof typeof KEYS, label: string, run: () => unknown, enabled: boolean) =>
    ({ id: `playback.${id}`, label, keys: KEYS[id], run, enabled }) as const;
  useAction(action("play", "Play or pause the animation", togglePlay, canPlay));
  useAction(action("forward", "Step the animation forward", stepForward, canPlay));
  useAction(action("back", "Step the animation back", stepBack, isOpen));
  useAction(action("faster", "Animate faster", () => changeSpeed(1), isOpen));
  useAction(action("slower", "Animate slower", () => changeSpeed(-1), isOpen));
  useAction({ id: "playback.close", label: "Close the animation", run: close, enabled: isOpen });
}

export function PlaybackBar() {
  const timeline = usePlayer((player) => player.timeline);
  const isPlaying = usePlayer(({ goal }) => goal === Infinity);
  const isLoading = usePlayer((player) => player.isLoading);
  const speed = usePlayer((player) => player.speed);
  const hasWires = useModel(({ outline }) => !!outline?.sheet.wires.length);
  usePlaybackActions(hasWires, timeline !== null);
  if (!hasWires) return null;
  return (
    <section className={timeline ? "playback-open" : "playback-closed"} aria-label="Playback">
      <div className="playback-controls">
        {timeline && <IconButton icon={SkipBack} label="Back to the start" onClick={() => goTo(0)} />}
        {timeline && <IconButton icon={StepBack} label="Step back" keys={KEYS.back} onClick={stepBack} />}
        <button
          type="button"
          className="quiet"
          aria-label={timeline ? (isPlaying ? "Pause" : "Play") : undefined}
          title={`${timeline ? "Play or pause" : "Watch the jobs move"} (${KEYS.play})`}
          onClick={togglePlay}
        >
          {isPlaying ? <Pause aria-hidden /> : <Play aria-hidden />}
          {!timeline && (isLoading ? "Recording…" : "Animate")}
        </button>
        <IconButton icon={StepForward} label="Step forward" keys={KEYS.forward} onClick={stepForward} />
        {timeline && <Clock timeline={timeline} />}
        {timeline && (
          <select
            aria-label="Speed"
            value={speed}
            onChange={({ target }) => usePlayer.setState({ speed: Number(target.value) })}
          >
            {SPEEDS.map((factor) => (
              <option key={factor} value={factor}>
                {factor}×
              </option>
            ))}
          </select>
        )}
        {(timeline || isLoading) && <IconButton icon={X} label="Close the animation" onClick={close} />}
      </div>
      {timeline && <Story timeline={timeline} />}
    </section>
  );
}
