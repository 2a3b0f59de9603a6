/* What the player can play. A reel covers the simulated time from `start` to `end`. A position on it is in seconds of
 * playing, from 0 to `length`, and a step goes from one of its `stops` to the next. */
import {failedWithin, latestChanges} from "../../playback/changes.js";
import {colourOf} from "../../playback/colours.js";
import {formatTime} from "../../playback/format.js";
import {jobMarks, standingMarks} from "../../playback/marks.js";
import {standingsAfter} from "../../playback/signs.js";
import {geometryOf} from "../../playback/spots.js";
import {castOf, clockAt, clockDigits, positionAt, startedBy, stepAt, timelineOf} from "../../playback/timeline.js";
import {levelText, storyOf} from "../../playback/words.js";
import {element, shape, structure} from "./data.js";

const FRAME = 0.25;

export class LoadReel {
  constructor() {
    const {times} = structure;
    this.name = "loads";
    this.windows = times.slice(1).map((end, index) => ({start: times[index], end}));
    [this.start, this.end] = [times[0], times[times.length - 1]];
    this.stops = this.windows.map((_, index) => ({start: FRAME * index, end: FRAME * index}));
    this.length = FRAME * this.windows.length;
    this.digits = Math.max(4, Math.ceil(Math.log10(this.end / (times[1] - times[0]))) + 2);
    this.key = [];
    this.note = `Each frame is the mean load over ${formatTime(times[1] - times[0])}.`;
  }

  indexAt(position) {
    return Math.min(Math.floor(position / FRAME), this.windows.length - 1);
  }

  positionAt(time) {
    const index = Math.max(0, startedBy(this.windows, time) - 1);
    const {start, end} = this.windows[index];
    return FRAME * (index + Math.min(Math.max((time - start) / (end - start), 0), 1));
  }

  timeAt(position) {
    const {start, end} = this.windows[this.indexAt(position)];
    return start + (end - start) * (position / FRAME - this.indexAt(position));
  }

  /* Gives the clock, and what to say. */
  draw(view, position) {
    const index = this.indexAt(position);
    const {start, end} = this.windows[index];
    const last = end * (1 - 1e-9);
    const failed = failedWithin(structure, start, last);
    let isKnown = false;
    for (const part of view.parts) {
      const values = part.loads.map(({series}) => series && series[index]);
      isKnown = isKnown || values.some((value) => value !== undefined);
      if (!part.stack && failed.has(part.path)) part.showDown();
      else part.showLoad(values);
    }
    const story = [latestChanges(structure, last), !isKnown && "Nothing in this diagram has its load recorded over time."];
    return {clock: [start, end].map((time) => formatTime(time, this.digits)).join(" – "), story};
  }
}

/* For marks.js, whose properties are React's. */
function makeMark(tag, {className, style, ...attributes}, ...children) {
  const node = shape(tag, {...attributes, class: className, key: null}, ...children);
  Object.assign(node.style, style);
  return node;
}

export class JobReel {
  constructor(film, sheet) {
    this.name = "jobs";
    this.timeline = timelineOf(film, sheet);
    this.stage = {
      blocks: new Map(sheet.blocks.map((block) => [block.name, geometryOf(block.shape, block.at, block.isMirrored)])),
      wires: new Map(sheet.wires.map(({id, points}) => [id, points])),
    };
    this.stops = this.timeline.steps;
    this.length = this.timeline.length;
    [this.start, this.end] = [0, clockAt(this.timeline, this.length)];
    const classes = film.classes.length ? [...new Set(film.moves.map((move) => move.class))].sort() : [];
    const swatch = (name) => element("span", {class: "swatch dot", style: `background: ${colourOf(name, film)}`});
    this.key = classes.map((name) => element("span", {}, swatch(name), name || "no class"));
    this.note = this.end ? `The first ${formatTime(this.end, 3)} of the run. The clock stands while a job moves.` : "";
  }

  positionAt(time) {
    return positionAt(this.timeline, time);
  }

  timeAt(position) {
    return clockAt(this.timeline, position);
  }

  draw(view, position) {
    const {timeline, stage} = this;
    const time = this.timeAt(position);
    const standings = standingsAfter(timeline.signs.slice(0, startedBy(timeline.signs, position)));
    view.overlay.append(
      ...standingMarks(makeMark, timeline, position, stage, standings),
      ...jobMarks(makeMark, timeline, position, stage, castOf(timeline, startedBy(timeline.cues, position)))
    );
    const variables = standings.has(timeline.path) ? [...standings.get(timeline.path).levels.values()] : [];
    return {
      clock: `t = ${formatTime(time, clockDigits(timeline))}`,
      story: [storyOf(stepAt(timeline, position), timeline), variables.map(levelText).join(", "), latestChanges(structure, time)],
    };
  }
}
