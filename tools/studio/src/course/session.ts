// The lesson beside the open model. Each of a lesson's models has an id that names the lesson, so it comes back with
// them. It also stays beside any other model that is opened from there, such as a student's file.
import { create } from "zustand";
import { findWork, keep, openUntouched, openWork } from "../files/keeping";
import { commonFolder } from "../files/names";
import { tellingFailure } from "../files/refusal";
import { BLANK } from "../gallery/catalogue";
import { setLessonPane } from "../shell/panes";
import { handOverPending } from "../shell/pending";
import { changeProject, isSameProject, type Project, useProject } from "../state/project";
import { leaveTo } from "../state/view";
import { askChoice } from "../ui/questions";
import { type Lesson, type LessonModel, pathIn, readLesson } from "./engine";
import { progressOf } from "./progress";
import { findLesson, keepLesson, type LessonSource, sourceOf } from "./shelf";

export type Role = "example" | "task" | "solution";

export const useLesson = create<{ lesson: Lesson | null }>(() => ({ lesson: null }));

const idOf = (key: string, role: Role): string => `lesson:${key}:${role}`;

export function lessonPartOf(id: string | null): { key: string; role: Role } | null {
  const [, key, role] = /^lesson:(.*):(example|task|solution)$/.exec(id ?? "") ?? [];
  return key ? { key, role: role as Role } : null;
}

/** With the files that it reads, and without the folders that all have in common. */
function asProject(source: LessonSource, { main, text, reads }: LessonModel): Project {
  const path = pathIn(source, main);
  const others = reads.map((name) => pathIn(source, name));
  const { length } = commonFolder([path, ...others]);
  const files = Object.fromEntries(others.map((other) => [other.slice(length), source.files[other] ?? ""]));
  return { main: path.slice(length), files: { [path.slice(length)]: text, ...files } };
}

/** As the lesson gives it. */
export function givenModel({ source, model, task }: Lesson, role: Role): Project {
  const solution = role === "solution" && progressOf(source.key).getState().solution;
  if (role === "example" || !task) return model ? asProject(source, model) : BLANK;
  return asProject(source, solution ? { ...task.start, text: solution.text } : task.start);
}

function show(lesson: Lesson | null): void {
  if (lesson?.source === useLesson.getState().lesson?.source) return;
  if (lesson) progressOf(lesson.source.key).setState({ parts: lesson.exercises.length + (lesson.task ? 1 : 0) });
  useLesson.setState({ lesson });
  setLessonPane(lesson ? "shown" : "absent");
}

async function opener(lesson: Lesson, role: Role): Promise<() => void> {
  const id = idOf(lesson.source.key, role);
  const work = await findWork(id);
  return () => {
    show(lesson);
    if (work) openWork(work);
    else openUntouched(givenModel(lesson, role), id);
  };
}

/** Gives the way to open the model with that id, or null if it is no lesson's that the page knows. */
export async function findLessonModel(id: string): Promise<(() => void) | null> {
  const part = lessonPartOf(id);
  const source = part && (await findLesson(part.key));
  const lesson = source && (await readLesson(source).catch(() => null));
  return part && lesson ? opener(lesson, part.role) : null;
}

export async function openRole(lesson: Lesson, role: Role): Promise<void> {
  if (useProject.getState().id !== null) await handOverPending();
  (await opener(lesson, role))();
}

/** At the task, if the student has begun that. */
async function enter(lesson: Lesson): Promise<void> {
  const hasBegun = await findWork(idOf(lesson.source.key, "task"));
  await openRole(lesson, lesson.task && (hasBegun || !lesson.model) ? "task" : "example");
}

export const openLesson = (source: LessonSource): Promise<void> =>
  tellingFailure(async () => enter(await readLesson(source)));

/** One that the user has brought. It is kept only if it is sound. */
export async function openBroughtLesson(project: Project): Promise<void> {
  const lesson = await readLesson(sourceOf(project));
  await keepLesson(lesson.source);
  await enter(lesson);
}

export async function startAgain(lesson: Lesson, role: Role): Promise<void> {
  const question = "Your version is not lost: it stays in the gallery, under Recent work.";
  if (!(await askChoice("Start again from the lesson's model?", question, ["Start again"]))) return;
  const own = useProject.getState();
  const given = givenModel(lesson, role);
  if (isSameProject(own, given)) return;
  keep(own);
  leaveTo(0);
  changeProject({ files: given.files, main: given.main });
}

useProject.subscribe((now, before) => now.id === null && before.id !== null && show(null));
