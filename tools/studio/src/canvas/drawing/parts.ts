// Figures at their places: which way each faces, and where wires meet it.
import type { BlockGeometry, Box, Point } from "../geometry";
import type { Figure, Pin } from "./figure";
import type { Plan } from "./plan";
import { GRID, isAt, plus } from "./plane";
import type { Anchor } from "./polyline";
import { HEIGHT } from "./shapes";

export interface Part {
  figure: Figure;
  /** The centre of its symbol. */
  at: Point;
  isMirrored: boolean;
  boxes: Box[];
  extent: Box;
}

export type Places = ReadonlyMap<string, Point>;

/** Those whose flow comes only from the right and goes only to the left, as on a way back. */
function mirroredIn({ figures, links }: Plan, places: Places): Set<string> {
  const [leftward, rightward] = [new Set<string>(), new Set<string>()];
  for (const { from, to } of links.values()) {
    const [start, end] = [places.get(from.block), places.get(to.block)];
    if (!start || !end) continue;
    for (const { isMain, block } of [from, to])
      if (isMain && Math.abs(end.x - start.x) > 4 * GRID) (end.x < start.x ? leftward : rightward).add(block);
  }
  const faces = ({ name, pins, shapeName }: Figure) =>
    shapeName !== "router" &&
    leftward.has(name) &&
    !rightward.has(name) &&
    pins.every(({ isMain, isWired }) => !isMain || isWired);
  return new Set([...figures.values()].filter(faces).map(({ name }) => name));
}

/** Whatever has not changed is the same object as in `before`. */
export function partsOf(plan: Plan, places: Places, before?: ReadonlyMap<string, Part>): Map<string, Part> {
  const mirrored = plan.isMachine ? new Set() : mirroredIn(plan, places);
  const parts = new Map<string, Part>();
  for (const [name, figure] of plan.figures) {
    const [at, old, isMirrored] = [places.get(name), before?.get(name), mirrored.has(name)];
    if (!at) continue;
    if (old?.figure === figure && old.isMirrored === isMirrored && isAt(old.at, at)) parts.set(name, old);
    else {
      const boxes = figure.boxes.map((box) => plus(box, at));
      parts.set(name, { figure, at, isMirrored, boxes, extent: plus(figure.extent, at) });
    }
  }
  return parts;
}

/** A router is met on the side of the wire's `other` end; what flows leftward then runs just below its line. */
export function anchorOf({ figure, at, isMirrored }: Part, pin: Pin, other?: Point): Anchor {
  const { shape, shapeName } = figure;
  if (!pin.isMain) {
    const x = at.x + (isMirrored ? -pin.x : pin.x);
    return { x, y: at.y + shape.bottom(pin.x), outward: { x: 0, y: 1 }, lead: { x, y: at.y + HEIGHT / 2 + GRID } };
  }
  const usual = pin.isInput ? -1 : 1;
  const isTurned = shapeName === "router" && other !== undefined && (other.x - at.x) * usual < -2 * GRID;
  const side = isMirrored || isTurned ? -usual : usual;
  const y = at.y + (isTurned ? GRID : 0);
  const inset = shape.inset?.[pin.isInput ? 0 : 1] ?? 0;
  const lead = { x: at.x + side * (shape.width / 2 + GRID), y };
  return { x: at.x + side * (shape.width / 2 - inset), y, outward: { x: side, y: 0 }, lead };
}

export function geometryOf({ figure: { shape, shapeName, boxes }, at, isMirrored }: Part): BlockGeometry {
  const placed = (box: Box) => plus(isMirrored ? { ...box, x: -box.x - box.width } : box, at);
  const taken = shape.slots?.width ?? 0;
  // The upper half of a machine tells its state.
  const lower = shapeName === "machine" && { y: 0, height: HEIGHT / 2 };
  const body = { ...boxes[0], x: boxes[0].x + taken, width: shape.width - taken, ...lower };
  const queue = shape.slots ? placed(shape.slots) : null;
  return {
    box: placed(boxes[0]),
    queue,
    body: shape.outline ? placed(body) : null,
    isMirrored,
    showsTokens: shapeName === "place",
  };
}
