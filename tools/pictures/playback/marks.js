// Draws one position of a timeline over a diagram, in its coordinates. `make` builds the elements of either page.
/** @import { BlockGeometry, Cue, JobDot, Maker, Point, Stage, Standing, Timeline } from "./types" */
import { failedWithin } from "./changes.js";
import { colourOf } from "./colours.js";
import { formatValue } from "./format.js";
import { frameOf } from "./frame.js";
import { standingOf } from "./signs.js";
import { centreOf, pointAlong, RADIUS, spotOf } from "./spots.js";
import { clockAt, isFalling, lineOf, stepAt } from "./timeline.js";

/** Jobs bear their numbers if a step moves no more than these. */
const MOST_NUMBERED = 6;
const MOST_TOKENS = 6;
const CROSS = "M-4-4 4 4M4-4-4 4";

/** @param {Point} point */
const movedTo = ({ x, y }) => `translate(${x} ${y})`;

/**
 * @template Node
 * @param {Maker<Node>} make
 * @param {string} text
 * @param {Point} at
 * @param {object} properties
 */
function pill(make, text, at, properties) {
  const width = 10 + 6 * text.length;
  return make(
    "g",
    { ...properties, transform: movedTo(at) },
    make("rect", { x: -width / 2, y: -8, width, height: 16, rx: 8 }),
    make("text", { y: 3.5 }, text),
  );
}

/**
 * @template Node
 * @param {Maker<Node>} make
 * @param {JobDot} dot
 * @param {string} colour
 * @param {boolean} isNumbered
 */
function jobMark(make, { cue, isMoving, x, y, radius, opacity }, colour, isNumbered) {
  const { job, move } = cue.move;
  const line = isMoving || !cue.to ? null : lineOf(cue.to);
  const style = { transform: `translate(${x}px, ${y}px)`, opacity };
  return make(
    "g",
    { key: job, className: "job", "data-job": job, "data-line": line, style },
    make("circle", { r: radius, fill: colour }),
    (move === "dropped" || isFalling(cue)) &&
      make("path", { className: "job-cross", d: CROSS, transform: "scale(1.5)" }),
    isNumbered && make("text", { y: -radius - 2 }, `#${job}`),
  );
}

/**
 * The jobs, the numbers that stand for those without room, and a cross where one has just been dropped.
 * @template Node
 * @param {Maker<Node>} make
 * @param {Timeline} timeline
 * @param {number} position
 * @param {Stage} stage
 * @param {readonly Cue[]} cast
 */
export function jobMarks(make, timeline, position, stage, cast) {
  const cues = stepAt(timeline, position)?.cues ?? [];
  const actors = new Set(cues.map(({ move }) => move.job));
  const fallen = new Map(
    cues.filter((cue) => isFalling(cue) && cue.end <= position).map(({ from }) => [from?.block, from]),
  );
  const crosses = [...fallen.values()].flatMap((place) => {
    const block = place && stage.blocks.get(place.block);
    if (!block) return [];
    const { x, y } = spotOf(block, place);
    const transform = movedTo({ x, y: y + 24 });
    return [make("path", { key: `fallen ${place.block}`, className: "job-cross", d: CROSS, transform })];
  });
  const { dots, counts } = frameOf(cast, position, stage);
  return [
    ...crosses,
    ...counts.map(({ text, place, ...at }) =>
      pill(make, text, at, { key: lineOf(place), className: "job-count", "data-line": lineOf(place) }),
    ),
    ...dots.map((dot) => {
      const { job, class: name } = dot.cue.move;
      return jobMark(make, dot, colourOf(name, timeline.film), actors.size <= MOST_NUMBERED && actors.has(job));
    }),
  ];
}

/**
 * They cover those with which the place starts.
 * @template Node
 * @param {Maker<Node>} make
 * @param {BlockGeometry} place
 * @param {number} count
 */
function tokenMarks(make, { box }, count) {
  const blank = make("circle", { key: "blank", className: "standing-blank", r: box.height / 2 - 1.5 });
  if (count > MOST_TOKENS) return [blank, make("text", { key: "count", y: 4 }, formatValue(count))];
  const reach = count === 1 ? 0 : 5 + count;
  const tokens = Array.from({ length: count }, (_, key) => {
    const angle = (2 * Math.PI * key) / count + Math.PI;
    return make("circle", { key, className: "token", cx: reach * Math.cos(angle), cy: reach * Math.sin(angle), r: 4 });
  });
  return [blank, ...tokens];
}

/**
 * About the block's centre.
 * @template Node
 * @param {Maker<Node>} make
 * @param {BlockGeometry} block
 * @param {Standing} standing
 */
function blockMarks(make, block, { state, levels }) {
  if (state) {
    const [width, height] = [block.box.width - 8, block.box.height - 8];
    const cover = { key: "blank", className: "standing-blank", x: -width / 2, y: -height / 2, width, height, rx: 5 };
    const name = pill(make, state.change.state, { x: 0, y: -8 }, { key: "state", className: "standing-state" });
    return block.isMachine ? [make("rect", cover), name] : [name];
  }
  const values = [...levels.values()];
  if (block.showsTokens) return tokenMarks(make, block, values[0]?.value ?? 0);
  return values.map(({ name, value, unit }, row) => {
    const text = `${formatValue(value, unit)} ${name.replace("queue_length", "waiting").replace("_", " ")}`;
    return pill(make, text, { x: 0, y: 17 * (row - (values.length - 1) / 2) }, { key: name, className: "job-count" });
  });
}

/**
 * The state is left when its arrow starts, and the next is lit when that ends. The arrow stays lit until another is.
 * @template Node
 * @param {Maker<Node>} make
 * @param {Standing} standing
 * @param {number} position
 * @param {Stage} stage
 */
function machineMarks(make, { state }, position, { blocks, wires }) {
  if (!state) return [];
  const { transition, state: name } = state.change;
  const [way, box] = [wires.get(transition ?? ""), blocks.get(name)?.box];
  const points = way?.map(({ x, y }) => `${x},${y}`).join(" ");
  const marks = way
    ? [make("polyline", { key: "arrow", className: "standing-arrow", "data-transition": transition, points })]
    : [];
  if (position < state.end) {
    const dot = way && pointAlong(way, (position - state.start) / (state.end - state.start));
    if (dot) marks.push(make("circle", { key: "dot", className: "standing-dot", cx: dot.x, cy: dot.y, r: RADIUS }));
  } else if (box) {
    marks.push(make("rect", { key: "lit", className: "standing-lit", "data-state": name, ...box, rx: box.height / 2 }));
  }
  return marks;
}

/**
 * The states of machines, the tokens of places, the units in use, and what has failed.
 * @template Node
 * @param {Maker<Node>} make
 * @param {Timeline} timeline
 * @param {number} position
 * @param {Stage} stage
 * @param {Map<string, Standing>} standings
 */
export function standingMarks(make, timeline, position, stage, standings) {
  const own = standings.get(timeline.path);
  if (own) return machineMarks(make, own, position, stage);
  const time = clockAt(timeline, position);
  const failed = failedWithin(timeline.film, time, time);
  return timeline.sheet.blocks.flatMap(({ name, paths }) => {
    const [block, standing] = [stage.blocks.get(name), standingOf(standings, paths)];
    if (!block) return [];
    const [at, down] = [centreOf(block.box), paths.filter((path) => failed.has(path)).length];
    const properties = { key: name, className: "standing", "data-block": name, transform: movedTo(at) };
    const marks = standing ? [make("g", properties, blockMarks(make, block, standing))] : [];
    const outage = { key: `down ${name}`, className: "standing-down", "data-down": name };
    return down ? [...marks, pill(make, paths.length > 1 ? `${down} down` : "down", at, outage)] : marks;
  });
}
