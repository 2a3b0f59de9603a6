// Where the blocks and wires of the current sheet are, in the diagram's coordinates, for what is drawn on top of it.
import { create } from "zustand";
import type { Stage } from "../../../pictures/playback/types";
import type { Box, Point } from "../engine/scene";

export type { Box, Point };

export const useGeometry = create<Stage>(() => ({ blocks: new Map(), wires: new Map() }));
