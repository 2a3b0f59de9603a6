// Where on a block's symbol a job is drawn.
import { SLOTS } from "../canvas/drawing/Symbols";
import type { BlockGeometry, Box, Point } from "../canvas/geometry";
import type { Place } from "./timeline";

export const RADIUS = 6;
const PITCH = 10;
/** Of the slots, those that give way to the number of the jobs that are not drawn. */
const SLOTS_OF_A_COUNT = 3;

export interface Spot extends Point {
  radius: number;
}

const centreOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });
const slotsFor = ({ queue, body }: BlockGeometry, { state }: Place): Box | null =>
  state === "waiting" || state === "passing" || !body ? queue : null;
const isRound = ({ width, height }: Box): boolean => width < 1.3 * height;

const isSeated = ({ seats }: BlockGeometry, { state }: Place): boolean => seats.length > 1 && state === "in service";

/** How many of a line are drawn; a number stands for the rest. */
export function roomFor(block: BlockGeometry, place: Place): number {
  if (slotsFor(block, place)) return place.count <= SLOTS ? SLOTS : SLOTS - SLOTS_OF_A_COUNT;
  if (isSeated(block, place)) return place.count <= block.seats.length ? block.seats.length : 0;
  const body = block.body ?? block.box;
  const room = isAside(block, place) ? 1 : isRound(body) ? 7 : 2 * Math.floor(body.width / PITCH - 1);
  return place.count <= room ? room : 0;
}

/** What a station holds besides its queue and its servers, as on a link's wire, is drawn at its way out. */
const isAside = ({ queue, body }: BlockGeometry, { state }: Place): boolean => state === "held" && !!queue && !!body;

/** For a job that is not drawn, it is where the number stands. */
export function spotOf(block: BlockGeometry, place: Place): Spot {
  const facing = block.isMirrored ? -1 : 1;
  const { rank, count, state } = place;
  const room = roomFor(block, place);
  const slots = slotsFor(block, place);
  if (slots) {
    const slot = state === "passing" ? SLOTS - 0.5 : rank < room ? rank : SLOTS - (SLOTS_OF_A_COUNT + 1) / 2;
    const { x, y } = centreOf(slots);
    const pitch = slots.width / SLOTS;
    return {
      x: x + facing * (slots.width / 2 - (slot + 0.5) * pitch),
      y,
      radius: state === "passing" ? RADIUS : pitch / 2,
    };
  }
  const body = block.body ?? block.box;
  const { x, y } = centreOf(body);
  if (isAside(block, place)) return { x: x + facing * (body.width / 2 + 4), y: y - 15, radius: PITCH / 2 };
  const seat = isSeated(block, place) && rank < room && block.seats[rank];
  if (seat) return { x: seat.x, y: seat.y, radius: RADIUS };
  if (count === 1 || rank >= room) return { x, y, radius: RADIUS + (state === "in service" ? 2 : 0) };
  if (isRound(body)) {
    const [angle, reach] = [(2 * Math.PI * rank) / Math.min(count, 6), rank === 6 ? 0 : count > 4 ? 11 : 8];
    return { x: x + reach * Math.cos(angle), y: y + reach * Math.sin(angle), radius: PITCH / 2 };
  }
  const rows = count > room / 2 ? 2 : 1;
  const fromMiddle = (Math.ceil(count / rows) - 1) / 2 - Math.floor(rank / rows);
  return { x: x + facing * PITCH * fromMiddle, y: y + PITCH * ((rank % rows) - (rows - 1) / 2), radius: PITCH / 2 };
}

/** So far along the way, from 0 to 1. */
export function pointAlong(way: readonly Point[], share: number): Point | undefined {
  const legs = way.slice(1).map((to, index) => {
    const from = way[index] ?? to;
    return { from, to, length: Math.hypot(to.x - from.x, to.y - from.y) };
  });
  let rest = share * legs.reduce((sum, { length }) => sum + length, 0);
  for (const { from, to, length } of legs) {
    if (rest < length)
      return { x: from.x + ((to.x - from.x) * rest) / length, y: from.y + ((to.y - from.y) * rest) / length };
    rest -= length;
  }
  return way.at(-1);
}
