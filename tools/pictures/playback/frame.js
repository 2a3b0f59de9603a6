// What is drawn at one position of a timeline: each job once, on its way or in a block, or else within a number.
/** @import { Count, Cue, JobDot, Stage } from "./types" */
import { pointAlong, RADIUS, roomFor, spotOf } from "./spots.js";
import { isFalling, lineOf } from "./timeline.js";

const MOST_MOVING = 400;
const FALL = 30;

/**
 * @param {Cue} cue
 * @param {number} share
 * @param {Stage} stage
 * @returns {JobDot | null}
 */
function movingDot(cue, share, { blocks, wires }) {
  const [from, to] = [cue.from, cue.to].map((place) => {
    const block = place && blocks.get(place.block);
    return block ? spotOf(block, place) : undefined;
  });
  const wire = (cue.wire !== null && wires.get(cue.wire)) || [];
  const point = pointAlong(
    [from, ...wire, to].filter((corner) => corner !== undefined),
    share,
  );
  if (!point) return null;
  const dot = { ...point, cue, radius: RADIUS, isMoving: true, opacity: 1 };
  if (isFalling(cue)) return { ...dot, y: dot.y + FALL * share * share, opacity: 1 - share ** 4 };
  if (cue.move.move === "created") return { ...dot, radius: RADIUS * share };
  return cue.move.move === "ended" ? { ...dot, radius: RADIUS * (1 - share) } : dot;
}

/**
 * @param {readonly Cue[]} cast
 * @param {number} position
 * @param {Stage} stage
 */
export function frameOf(cast, position, stage) {
  /** @type {JobDot[]} */
  const dots = [];
  /** @type {Map<string, Cue[]>} */
  const lines = new Map();
  for (const cue of cast) {
    const isMoving = position < cue.end;
    if (isMoving || cue.move.state === "passing") {
      const share = isMoving ? (position - cue.start) / (cue.end - cue.start) : 1;
      const dot = dots.length < MOST_MOVING && movingDot(cue, share, stage);
      if (dot) dots.push(dot);
    } else if (cue.to && !lines.get(lineOf(cue.to))?.push(cue)) lines.set(lineOf(cue.to), [cue]);
  }
  /** @type {Count[]} */
  const counts = [];
  for (const line of lines.values()) {
    const first = line[0]?.to;
    const block = first && stage.blocks.get(first.block);
    if (!block || block.showsTokens) continue;
    const place = { ...first, count: line.length };
    const room = roomFor(block, place);
    for (const [rank, cue] of line.slice(0, room).entries())
      dots.push({ ...spotOf(block, { ...place, rank }), cue, isMoving: false, opacity: 1 });
    if (line.length > room)
      counts.push({
        ...spotOf(block, { ...place, rank: room }),
        place,
        text: `${room ? "+" : ""}${line.length - room}`,
      });
  }
  // In a steady order, so that no element is moved in the page, which would cut its transition short.
  return { dots: dots.sort((one, other) => one.cue.move.job - other.cue.move.job), counts };
}
