// What the library makes of a lesson, and of a student's work: the commands `lesson` and `grade`.
import { request, type Watch } from "../engine/client";
import type { Answer, Options } from "../engine/request";
import { pathBeside } from "../files/names";
import { Refusal } from "../files/refusal";
import type { Project } from "../state/project";
import type { LessonSource } from "./shelf";

/** Its names are taken from the lesson's folder. */
export interface LessonModel {
  main: string;
  text: string;
  reads: string[];
}

export interface Question {
  question: string;
  choices: { letter: string; text: string }[];
}

export interface Task {
  text: string;
  goals: string[];
  start: LessonModel;
}

export interface Lesson {
  source: LessonSource;
  title: string;
  text: string;
  model?: LessonModel;
  exercises_text: string;
  exercises: Question[];
  task?: Task;
  closing: string;
}

export interface AnswerGrade {
  verdict: "missing" | "unreadable" | "wrong" | "right";
  remark: string | null;
  hint: string | null;
  explanation: string | null;
}

export interface TaskGrade {
  solved: boolean;
  breaches: string[];
  goals: { met: boolean; findings: string[]; hint: string | null }[];
  explanation: string | null;
  solution: string | null;
}

interface Grade {
  exercises: AnswerGrade[];
  task?: TaskGrade;
}

function resultOf<Result>({ result, diagnostics }: Answer<Result>): Result {
  if (result) return result;
  throw new Refusal(diagnostics.find(({ severity }) => severity === "error")?.text ?? "The lesson cannot be read.");
}

export async function readLesson(source: LessonSource): Promise<Lesson> {
  const { files, main } = source;
  return {
    ...resultOf(await request<Omit<Lesson, "source">>({ command: "lesson", arguments: [main], files })),
    source,
  };
}

export async function grade({ files, main }: LessonSource, options: Options): Promise<Grade> {
  return resultOf(await request<Grade>({ command: "grade", arguments: [main], options, files }));
}

/** Apart from the lesson's files, which may have the same names. */
const WORK_FOLDER = "your model/";

export function gradeModel(source: LessonSource, work: Project, watch: Watch<Grade>): Promise<Answer<Grade>> {
  const own = Object.entries(work.files).map(([name, content]) => [WORK_FOLDER + name, content] as const);
  const files = { ...source.files, ...Object.fromEntries(own) };
  return request({ command: "grade", arguments: [source.main, WORK_FOLDER + work.main], files }, watch);
}

export const pathIn = (source: LessonSource, name: string): string => pathBeside(source.main, name);
