// Mirrors where the user is in the browser's history: one entry for the gallery, one for the model, and one for each
// galaxy entered. So Back goes up, and a reload returns to the same place.
import { create } from "zustand";
import { openLesson } from "../course/session";
import { isLink } from "../files/link";
import { openLink } from "../files/opening";
import { findModel } from "../gallery/entries";
import { FIRST_OF_LAB, LAB_LESSONS } from "../gallery/lab";
import { closeProject, useProject } from "../state/project";
import { leaveTo, useView } from "../state/view";
import { handOverPending } from "./pending";

interface Place {
  id: string | null;
  trail: string[];
}

const GALLERY: Place = { id: null, trail: [] };
const depthOf = ({ id, trail }: Place): number => (id === null ? 0 : 1 + trail.length);
const entry = (): Place | null => history.state as Place | null;

export const useStart = create(() => ({ hasStarted: false }));

/** While the page follows the history, or the history the page, neither leads. */
let busy: "following" | "going back" | null = "following";
let turn = 0;

function mirror(): void {
  if (busy) return;
  const place = { id: useProject.getState().id, trail: useView.getState().trail };
  const [present, wanted] = [depthOf(entry() ?? GALLERY), depthOf(place)];
  if (wanted < present) {
    busy = "going back";
    return history.go(wanted - present);
  }
  if (wanted === present) history.replaceState(place, "");
  for (let depth = present; depth < wanted; depth++)
    history.pushState({ ...place, trail: place.trail.slice(0, depth) }, "");
}

async function goTo({ id, trail }: Place): Promise<void> {
  const before = useProject.getState().id;
  if (before !== null) await handOverPending();
  if (id === null) return closeProject();
  if (id !== before) {
    const asked = turn;
    const open = await findModel(id);
    if (asked !== turn || useProject.getState().id !== before) return;
    if (!open) return closeProject();
    open();
  }
  leaveTo(0);
  useView.setState({ trail });
}

async function follow(isStart: boolean): Promise<void> {
  busy = "following";
  const asked = ++turn;
  const { hash, href } = location;
  const place = entry();
  if (place === null) history.replaceState(GALLERY, "", href.replace(/#.*/, ""));
  if (place !== null) await goTo(place);
  else if (isLink(hash)) await openLink(hash);
  else if (isStart && FIRST_OF_LAB)
    await (FIRST_OF_LAB === LAB_LESSONS[0] ? openLesson(FIRST_OF_LAB) : goTo({ id: FIRST_OF_LAB.key, trail: [] }));
  if (asked !== turn) return;
  busy = null;
  mirror();
  useStart.setState({ hasStarted: true });
}

export function startNavigation(): void {
  // Opening a model changes both stores, one after the other.
  useProject.subscribe((now, before) => now.id !== before.id && queueMicrotask(mirror));
  useView.subscribe((now, before) => now.trail !== before.trail && queueMicrotask(mirror));
  window.addEventListener("popstate", () => {
    if (busy !== "going back") return void follow(false);
    busy = null;
    mirror();
  });
  void follow(true);
}
