// One lesson in the gallery, with how far the student has got.
import { useStore } from "zustand";
import { progressOf, progressText } from "../course/progress";
import { openLesson } from "../course/session";
import type { LessonSource } from "../course/shelf";
import type { MenuItems } from "../ui/Menu";
import { Card } from "./Card";
import type { GalleryEntry } from "./catalogue";

interface Props extends Pick<GalleryEntry, "title" | "doc" | "files" | "main"> {
  lesson: LessonSource;
  label: string;
  menu?: MenuItems;
}

export function LessonCard({ lesson, label, title, doc, files, main, menu }: Props) {
  const progress = useStore(progressOf(lesson.key), progressText);
  const note = progress ? `${label}\n${progress}` : label;
  return <Card {...{ title, doc, note, files, main, menu }} onOpen={() => openLesson(lesson)} />;
}
