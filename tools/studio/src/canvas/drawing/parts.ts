// Where on a part a new wire starts.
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
