// The models and lessons that a teacher has put in this page with `orrery studio`.
import { withEditableModels } from "../files/editable";
import { keep } from "../files/keeping";
import { describe } from "../files/kinds";
import { notify } from "../state/notices";
import { changeProject, type Project, projectOf, useProject } from "../state/project";
import { leaveTo } from "../state/view";
import { askChoice } from "../ui/questions";
import type { GalleryEntry } from "./catalogue";

/** FNV-1a. A model is known by its contents, since many labs may share one browser and one file name. */
export function hashOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  // The slower wide arithmetic is kept to one step for each piece.
  for (let start = 0; start < text.length; start += 64) {
    let piece = 0x811c9dc5;
    for (let at = start; at < Math.min(start + 64, text.length); at++)
      piece = Math.imul(piece ^ text.charCodeAt(at), 0x1000193);
    hash = BigInt.asUintN(64, (hash ^ BigInt(piece >>> 0)) * 0x100000001b3n);
  }
  return hash.toString(36);
}

function entryOf({ files, main }: Project): GalleryEntry & Project {
  const { name, doc } = describe({ files, main });
  return { key: `lab:${hashOf(JSON.stringify([main, files]))}`, title: name, doc, files, main };
}

const { models } = JSON.parse(document.getElementById("lab")?.textContent ?? '{"models": []}') as { models: Project[] };

const given = models.map(entryOf);
const isMarkdown = ({ main }: Project): boolean => main.endsWith(".md");

export const LAB = given.filter((entry) => !isMarkdown(entry));
export const LAB_LESSONS = given.filter(isMarkdown);
export const [FIRST_OF_LAB] = given;

export const labIsEditable: Promise<unknown> = Promise.all(
  LAB.map(async (entry) =>
    Object.assign(entry, entryOf({ ...entry, files: await withEditableModels(entry.files) }), { key: entry.key }),
  ),
);

export const teachersVersion = (id: string | null): Project | undefined => LAB.find(({ key }) => key === id);

export async function returnToTeachersVersion(): Promise<void> {
  const question = "Your version is not lost: it stays in the gallery, under Recent work.";
  if (!(await askChoice("Start again from the teacher's version?", question, ["Start again"]))) return;
  const own = useProject.getState();
  const original = teachersVersion(own.id);
  if (!original) return;
  keep(own);
  leaveTo(0);
  changeProject(projectOf(original));
  notify("This is the teacher's version.");
}
