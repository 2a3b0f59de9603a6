// Where the blocks and wires of the current sheet are, in the diagram's coordinates, for what is drawn on top of it.
import { create } from "zustand";
import type { Box, Point } from "../engine/scene";

export type { Box, Point };

export interface BlockGeometry {
  /** Of the symbol, without its words. */
  box: Box;
  /** The slotted part, where jobs wait, if it has one. */
  queue: Box | null;
  /** The rest: a station's circle, or the whole symbol. Null for a bare queue. */
  body: Box | null;
  /** The centres of its servers. */
  seats: Point[];
  /** Jobs pass it from right to left, so the head of its queue is on the left. */
  isMirrored: boolean;
  /** The jobs that rest in it are drawn as its tokens. */
  showsTokens: boolean;
}

interface Geometry {
  /** By the block's name in the sheet. */
  blocks: ReadonlyMap<string, BlockGeometry>;
  /** By the wire's id: its corners from the output to the input, both ends included. */
  wires: ReadonlyMap<string, readonly Point[]>;
}

export const useGeometry = create<Geometry>(() => ({ blocks: new Map(), wires: new Map() }));
