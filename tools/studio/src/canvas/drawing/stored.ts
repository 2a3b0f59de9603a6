// What a sheet's <layout> says, on the grid.
import type { Sheet } from "../../engine/outline";
import type { Places } from "./parts";
import { snapped } from "./plane";
import type { Bends } from "./scene";

export const storedPlaces = ({ blocks }: Sheet): Places =>
  new Map(blocks.flatMap(({ name, place }) => (place ? [[name, snapped(place)] as const] : [])));

export const storedBends = ({ wires }: Sheet): Bends =>
  new Map(
    wires.flatMap(({ id, bends }) => (bends?.length ? [[id, bends.map(([x, y]) => snapped({ x, y }))] as const] : [])),
  );
