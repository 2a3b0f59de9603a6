// How far the student has got with each lesson. The browser remembers it.
import { createRemembered } from "../shell/preferences";
import type { AnswerGrade } from "./engine";

export interface Attempt extends AnswerGrade {
  given: string;
}

export interface Progress {
  /** By the exercise's index. */
  attempts: Record<number, Attempt>;
  isSolved: boolean;
  /** Once it has been earned, or asked for. */
  solution: { explanation: string; text: string } | null;
  /** How many exercises and tasks the lesson has. */
  parts: number;
}

export const NO_PROGRESS: Omit<Progress, "parts"> = { attempts: {}, isSolved: false, solution: null };

/** One for each lesson, so that tabs with different lessons leave each other's alone. */
const stores = new Map<string, ReturnType<typeof createRemembered<Progress>>>();

export function progressOf(key: string) {
  const store = stores.get(key) ?? createRemembered<Progress>(`lesson-${key}`, { ...NO_PROGRESS, parts: 0 });
  stores.set(key, store);
  return store;
}

/** Null before anything is done. */
export function progressText({ attempts, isSolved, parts }: Progress): string | null {
  const done = Object.values(attempts).filter(({ verdict }) => verdict === "right").length + Number(isSolved);
  return done === 0 ? null : done >= parts ? "Done" : `${done} of ${parts} done`;
}
