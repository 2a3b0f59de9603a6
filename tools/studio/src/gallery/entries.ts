// Opens what the gallery offers, and opens it again after a reload.
import { findLessonModel } from "../course/session";
import { findWork, openUntouched, openWork } from "../files/keeping";
import { offerNetwork } from "../map/NewNetwork";
import { newId } from "../state/project";
import { BLANK, type GalleryEntry, EXAMPLES, LESSONS } from "./catalogue";
import { LAB, labIsEditable } from "./lab";

/** Gives the way to open the model with that id, or null if it is gone. An untouched example's id leads to its entry. */
export async function findModel(id: string): Promise<(() => void) | null> {
  await labIsEditable;
  const ofLesson = await findLessonModel(id);
  if (ofLesson) return ofLesson;
  const work = await findWork(id);
  if (work) return () => openWork(work);
  const entry = [BLANK, ...LAB, ...LESSONS, ...EXAMPLES].find(({ key }) => key === id.split("#")[0]);
  const main = entry?.main;
  return entry && main ? () => openUntouched({ ...entry, main }, id) : null;
}

/** A lab's model comes with the student's changes. An example is fresh each time. */
export async function openEntry({ key, files, main }: GalleryEntry): Promise<void> {
  if (main === null) offerNetwork(files);
  else if (LAB.some((entry) => entry.key === key)) (await findModel(key))?.();
  else openUntouched({ files, main }, `${key}#${newId()}`);
}
