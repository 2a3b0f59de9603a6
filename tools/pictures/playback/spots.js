// Where on a block's symbol a job is drawn.
/** @import { BlockGeometry, Box, Place, Point, Spot } from "./types" */

export const RADIUS = 6;
/** Of a queue's symbol. */
export const SLOTS = 6;
const PITCH = 10;
/** Of the slots, those that give way to the number of the jobs that are not drawn. */
const SLOTS_OF_A_COUNT = 3;

/**
 * Of a symbol that stands `at` a point.
 * @param {{ name: string, box: Box, slots: Box | null, seats: Point[] }} shape
 * @param {Point} at
 * @param {boolean} isMirrored
 * @returns {BlockGeometry}
 */
export function geometryOf({ name, box, slots, seats }, at, isMirrored) {
  /** @param {Box} box */
  const placed = ({ x, y, width, height }) => ({ x: at.x + (isMirrored ? -x - width : x), y: at.y + y, width, height });
  const taken = slots?.width ?? 0;
  // The upper half of a machine tells its state.
  const lower = name === "machine" && { y: 0, height: box.height / 2 };
  return {
    box: placed(box),
    queue: slots && placed(slots),
    body: name === "queue" ? null : placed({ ...box, x: box.x + taken, width: box.width - taken, ...lower }),
    seats: seats.map((seat) => placed({ ...seat, width: 0, height: 0 })),
    isMirrored,
    showsTokens: name === "place",
    isMachine: name === "machine",
  };
}

/** @param {Box} box */
export const centreOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });
/** @type {(block: BlockGeometry, place: Place) => Box | null} */
const slotsFor = ({ queue, body }, { state }) => (state === "waiting" || state === "passing" || !body ? queue : null);
/** @param {Box} box */
const isRound = ({ width, height }) => width < 1.3 * height;

/** @type {(block: BlockGeometry, place: Place) => boolean} */
const isSeated = ({ seats }, { state }) => seats.length > 1 && state === "in service";

/**
 * How many of a line are drawn; a number stands for the rest.
 * @param {BlockGeometry} block
 * @param {Place} place
 */
export function roomFor(block, place) {
  if (slotsFor(block, place)) return place.count <= SLOTS ? SLOTS : SLOTS - SLOTS_OF_A_COUNT;
  if (isSeated(block, place)) return place.count <= block.seats.length ? block.seats.length : 0;
  const body = block.body ?? block.box;
  const room = isAside(block, place) ? 1 : isRound(body) ? 7 : 2 * Math.floor(body.width / PITCH - 1);
  return place.count <= room ? room : 0;
}

/**
 * What a station holds besides its queue and its servers, as on a link's wire, is drawn at its way out.
 * @type {(block: BlockGeometry, place: Place) => boolean}
 */
const isAside = ({ queue, body }, { state }) => state === "held" && !!queue && !!body;

/**
 * For a job that is not drawn, it is where the number stands.
 * @param {BlockGeometry} block
 * @param {Place} place
 * @returns {Spot}
 */
export function spotOf(block, place) {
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

/**
 * So far along the way, from 0 to 1.
 * @param {readonly Point[]} way
 * @param {number} share
 */
export function pointAlong(way, share) {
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
