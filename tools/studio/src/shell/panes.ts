// Which panes are shown, and how large. A window that is narrow or upright has an arrangement of its own.
import { create } from "zustand";
import { useView } from "../state/view";
import { createRemembered } from "./preferences";

export type PaneName = "lesson" | "palette" | "answers" | "inspector" | "text";
/** In pixels. `text` is the XML's height under the inspector, `wideText` its width beside it. */
export type SizeName = "lesson" | "palette" | "answers" | "side" | "text" | "wideText" | "sheet";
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

const NARROWEST_DESK = 1220;
const NARROWEST_LEVEL = 900;
/** What a lesson is counted to take of the width, when the arrangement is chosen. With less, results are cut short. */
const ROOM_FOR_LESSON = 700;

type LessonPaneState = "absent" | "shown" | "folded";

interface Arranged {
  arrangement: Arrangement;
  lesson: LessonPaneState;
  /** In a narrow window it takes turns with the other panes beneath the diagram. */
  isLessonBeneath: boolean;
}

function measure(lesson: LessonPaneState): Arranged {
  // By width alone, which a tablet's keyboard does not change.
  const width = innerWidth - (lesson === "shown" ? ROOM_FOR_LESSON : 0);
  const arrangement = width < NARROWEST_LEVEL ? "upright" : width < NARROWEST_DESK ? "narrow" : "desk";
  return { arrangement, lesson, isLessonBeneath: lesson === "shown" && innerWidth < NARROWEST_LEVEL };
}

export const useArrangement = create(() => measure("absent"));
export const setLessonPane = (lesson: LessonPaneState): void => useArrangement.setState(measure(lesson));
window.addEventListener("resize", () => setLessonPane(useArrangement.getState().lesson));

export function usePanes(): Panes & Pick<Arranged, "arrangement" | "isLessonBeneath"> {
  const { arrangement, lesson, isLessonBeneath } = useArrangement();
  const panes = usePanesByArrangement((all) => all[arrangement]);
  const others = panes.shown.filter((pane) => !isLessonBeneath || !RIVALS.upright.includes(pane));
  return { ...panes, shown: lesson === "shown" ? [...others, "lesson"] : others, arrangement, isLessonBeneath };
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
  if (pane === "lesson") return setLessonPane("shown");
  if (useArrangement.getState().isLessonBeneath && RIVALS.upright.includes(pane)) setLessonPane("folded");
  change(({ shown }, arrangement) => {
    if (shown.includes(pane)) return {};
    const rivals = RIVALS[arrangement].includes(pane) ? RIVALS[arrangement] : [];
    return { shown: [...shown.filter((other) => !rivals.includes(other)), pane] };
  });
}

export const foldPane = (pane: PaneName): void =>
  pane === "lesson"
    ? setLessonPane("folded")
    : change(({ shown }) => ({ shown: shown.filter((other) => other !== pane) }));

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
  const { arrangement, isLessonBeneath } = useArrangement.getState();
  if (isLessonBeneath) return;
  const isPicked = now.selection !== before.selection && now.selectedIn === "canvas" && now.selection.blocks.length > 0;
  // The sheet is there already, so the canvas does not move under the finger.
  if (isPicked && arrangement === "upright" && usePanesByArrangement.getState().upright.shown.includes("answers"))
    showPane("inspector");
});
