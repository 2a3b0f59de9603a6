// Has the library hold the open model to the lesson's task.
import { useEffect, useRef, useState } from "react";
import type { Diagnostic, Files } from "../engine/request";
import { tellingFailure } from "../files/refusal";
import { handOverPending } from "../shell/pending";
import { useProject } from "../state/project";
import { grade, gradeModel, type TaskGrade } from "./engine";
import { progressOf } from "./progress";
import type { LessonSource } from "./shelf";

export interface TaskCheck {
  /** Those that were checked. */
  files: Files;
  /** None if the model has errors. */
  grade?: TaskGrade;
  diagnostics: Diagnostic[];
}

function noteSolution(key: string, { explanation, solution }: TaskGrade): void {
  if (explanation && solution) progressOf(key).setState({ solution: { explanation, text: solution } });
}

export const revealSolution = (source: LessonSource): Promise<void> =>
  tellingFailure(async () => {
    const { task } = await grade(source, { reveal: true });
    if (task) noteSolution(source.key, task);
  });

export function useTaskCheck(source: LessonSource) {
  const [last, setLast] = useState<TaskCheck | null>(null);
  /** Of the check under way. */
  const [share, setShare] = useState<number | null>(null);
  const running = useRef<AbortController>(null);
  const stop = () => running.current?.abort();
  useEffect(() => stop, []);

  async function start(): Promise<void> {
    await handOverPending();
    stop();
    const { signal } = (running.current = new AbortController());
    const { files, main } = useProject.getState();
    const { result, diagnostics } = await gradeModel(source, { files, main }, { signal, onProgress: setShare });
    if (running.current.signal === signal) setShare(null);
    if (signal.aborted) return;
    setLast({ files, grade: result?.task, diagnostics });
    if (!result?.task?.solved) return;
    progressOf(source.key).setState({ isSolved: true });
    noteSolution(source.key, result.task);
  }

  return { last, share, start, stop };
}
