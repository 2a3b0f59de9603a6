// The lessons that the page knows: the course's, a lab's, and those that the user has opened, which the browser keeps.
import { createStore, del, set, values } from "idb-keyval";
import { create } from "zustand";
import { stemOf } from "../files/names";
import { LESSONS } from "../gallery/catalogue";
import { hashOf, LAB_LESSONS } from "../gallery/lab";
import type { Project } from "../state/project";

/** Its `main` is the file of Markdown. */
export interface LessonSource extends Project {
  key: string;
}

const store = createStore("orrery-studio-lessons", "lessons");

export const useBroughtLessons = create<{ lessons: LessonSource[] }>(() => ({ lessons: [] }));

async function ifStorable(access: () => Promise<void>): Promise<void> {
  try {
    await access();
  } catch {
    // Without a database, lessons last as long as the page.
  }
}

const areRead = ifStorable(async () => useBroughtLessons.setState({ lessons: await values<LessonSource>(store) }));

export async function findLesson(key: string): Promise<LessonSource | undefined> {
  await areRead;
  const course = LESSONS.map(({ lesson }) => lesson);
  return [...course, ...LAB_LESSONS, ...useBroughtLessons.getState().lessons].find((lesson) => lesson.key === key);
}

export const courseLessonAt = (path: string): LessonSource | undefined =>
  LESSONS.find(({ lesson }) => lesson.main === path)?.lesson;

export const sourceOf = (project: Project): LessonSource => ({
  ...project,
  key: `own-${hashOf(JSON.stringify(project))}`,
});

export async function keepLesson(lesson: LessonSource): Promise<void> {
  if (await findLesson(lesson.key)) return;
  useBroughtLessons.setState(({ lessons }) => ({ lessons: [...lessons, lesson] }));
  await ifStorable(() => set(lesson.key, lesson, store));
}

export function forgetLesson({ key }: LessonSource): void {
  useBroughtLessons.setState(({ lessons }) => ({ lessons: lessons.filter((lesson) => lesson.key !== key) }));
  void ifStorable(() => del(key, store));
}

/** A glance, for a card. */
export function titleOf({ files, main }: LessonSource): string {
  const text = files[main];
  return (typeof text === "string" && /^# (.*)/m.exec(text)?.[1]) || stemOf(main);
}
