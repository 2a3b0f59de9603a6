// Which panes are shown, and how large. A window that is narrow or upright has an arrangement of its own.
import { create } from "zustand";
import { useView } from "../state/view";
import { createRemembered } from "./preferences";

export type PaneName = "palette" | "answers" | "inspector" | "text";
/** In pixels. `text` is the XML's height under the inspector, `wideText` its width beside it. */
export type SizeName = "palette" | "answers" | "side" | "text" | "wideText" | "sheet";
export type Arrangement = "desk" | "narrow" | "upright";

interface Panes {
  shown: PaneName[];
  isTextWide: boolean;
  /** Those that the user has dragged. */
  sizes: Partial<Record<SizeName, number>>;
}

const usePanesByArrangement = createRemembered<Record<Arrangement, Panes>>("panes", {
  desk: { shown: ["palette", "answers", "inspector", "text"], isTextWide: false, sizes: {} },
  narrow: { shown: ["palette", "answers", "inspector"], isTextWide: false, sizes: {} },
  upright: { shown: ["palette", "inspector"], isTextWide: false, sizes: {} },
});

function measure(): { arrangement: Arrangement } {
  // By width alone, which a tablet's keyboard does not change.
  return { arrangement: innerWidth < 900 ? "upright" : innerWidth < 1220 ? "narrow" : "desk" };
}

export const useArrangement = create(measure);
window.addEventListener("resize", () => useArrangement.setState(measure()));

export function usePanes(): Panes & { arrangement: Arrangement } {
  const arrangement = useArrangement((state) => state.arrangement);
  return { ...usePanesByArrangement((all) => all[arrangement]), arrangement };
}

function change(changed: (panes: Panes, arrangement: Arrangement) => Partial<Panes>): void {
  const { arrangement } = useArrangement.getState();
  usePanesByArrangement.setState(({ [arrangement]: panes }) => ({
    [arrangement]: { ...panes, ...changed(panes, arrangement) },
  }));
}

/** Panes that take turns in one place. */
const RIVALS: Record<Arrangement, PaneName[]> = {
  desk: [],
  narrow: ["inspector", "text"],
  upright: ["answers", "inspector", "text"],
};

export function showPane(pane: PaneName): void {
  change(({ shown }, arrangement) => {
    if (shown.includes(pane)) return {};
    const rivals = RIVALS[arrangement].includes(pane) ? RIVALS[arrangement] : [];
    return { shown: [...shown.filter((other) => !rivals.includes(other)), pane] };
  });
}

export const foldPane = (pane: PaneName): void =>
  change(({ shown }) => ({ shown: shown.filter((other) => other !== pane) }));

/** Null gives the usual size. */
export function resize(name: SizeName, size: number | null): void {
  change(({ sizes }) => ({ sizes: { ...sizes, [name]: size ?? undefined } }));
}

/** Below this width the canvas has no room beside both the wide XML and the inspector. */
const ROOM_FOR_ALL = 1700;

export function setTextWide(isTextWide: boolean): void {
  change(() => ({ isTextWide }));
  if (!isTextWide) showPane("inspector");
  else if (innerWidth < ROOM_FOR_ALL) foldPane("inspector");
  showPane("text");
}

useView.subscribe((now, before) => {
  if (now.revealed && now.revealed !== before.revealed) return showPane("text");
  const { arrangement } = useArrangement.getState();
  const isPicked = now.selection !== before.selection && now.selectedIn === "canvas" && now.selection.blocks.length > 0;
  // The sheet is there already, so the canvas does not move under the finger.
  if (isPicked && arrangement === "upright" && usePanesByArrangement.getState().upright.shown.includes("answers"))
    showPane("inspector");
});
