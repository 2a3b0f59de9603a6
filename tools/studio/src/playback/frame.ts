// What is drawn at one position of a timeline: each job once, on its way or in a block, or else within a number.
import type { BlockGeometry, Point } from "../canvas/geometry";
import { pointAlong, RADIUS, roomFor, type Spot, spotOf } from "./spots";
import { type Cue, isFalling, lineOf, type Place } from "./timeline";

const MOST_MOVING = 400;
const FALL = 30;

export interface Stage {
  blocks: ReadonlyMap<string, BlockGeometry>;
  wires: ReadonlyMap<string, readonly Point[]>;
}

export interface JobDot extends Spot {
  cue: Cue;
  isMoving: boolean;
  opacity: number;
}

export interface Count extends Point {
  place: Place;
  text: string;
}

function movingDot(cue: Cue, share: number, { blocks, wires }: Stage): JobDot | null {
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

export function frameOf(cast: readonly Cue[], position: number, stage: Stage): { dots: JobDot[]; counts: Count[] } {
  const dots: JobDot[] = [];
  const lines = new Map<string, Cue[]>();
  for (const cue of cast) {
    const isMoving = position < cue.end;
    if (isMoving || cue.move.state === "passing") {
      const share = isMoving ? (position - cue.start) / (cue.end - cue.start) : 1;
      const dot = dots.length < MOST_MOVING && movingDot(cue, share, stage);
      if (dot) dots.push(dot);
    } else if (cue.to && !lines.get(lineOf(cue.to))?.push(cue)) lines.set(lineOf(cue.to), [cue]);
  }
  const counts: Count[] = [];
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
