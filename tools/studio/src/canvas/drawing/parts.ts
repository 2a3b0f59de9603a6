// Where on a part a new wire starts, and where its jobs are drawn.
import type { BlockGeometry, Box } from "../geometry";
import { GRID, plus } from "./plane";
import type { Anchor } from "./polyline";
import type { Part, Pin } from "./scene";

export function anchorOf({ figure, at, isMirrored }: Part, pin: Pin): Anchor {
  const facing = isMirrored ? -1 : 1;
  const point = plus(at, { x: facing * pin.x, y: pin.y });
  const outward = pin.is_main ? { x: pin.is_input ? -facing : facing, y: 0 } : { x: 0, y: 1 };
  const lead = { x: point.x + outward.x * GRID, y: at.y + outward.y * (figure.shape.box.height / 2 + GRID) };
  return { ...point, outward, lead };
}

export function geometryOf({ figure: { shape }, at, isMirrored }: Part): BlockGeometry {
  const placed = (box: Box) => plus(isMirrored ? { ...box, x: -box.x - box.width } : box, at);
  const { box, slots, seats } = shape;
  const taken = slots?.width ?? 0;
  // The upper half of a machine tells its state.
  const lower = shape.name === "machine" && { y: 0, height: box.height / 2 };
  const body = { ...box, x: box.x + taken, width: box.width - taken, ...lower };
  return {
    box: placed(box),
    queue: slots && placed(slots),
    body: shape.outline ? placed(body) : null,
    seats: seats.map((seat) => placed({ ...seat, width: 0, height: 0 })),
    isMirrored,
    showsTokens: shape.name === "place",
  };
}
