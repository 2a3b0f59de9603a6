// The task: its goals, the button that checks the open model, and at last the solution.
import { useEffect, useRef } from "react";
import { useStore } from "zustand";
import { useAnswers } from "../state/answers";
import { useProject } from "../state/project";
import { useAction } from "../ui/actions";
import type { Lesson, Task, TaskGrade } from "./engine";
import { Feedback } from "./Feedback";
import { LessonText } from "./LessonText";
import { progressOf } from "./progress";
import { lessonPartOf, openRole } from "./session";
import { revealSolution, type TaskCheck, useTaskCheck } from "./useTaskCheck";

function Goal({ text, grade }: { text: string; grade?: TaskGrade["goals"][number] }) {
  return (
    <li>
      <LessonText text={text} />
      {grade && (
        <Feedback kind={grade.met ? "right" : "wrong"}>
          {grade.findings.length > 0 ? grade.findings.map((finding) => <p key={finding}>{finding}</p>) : "Met"}
        </Feedback>
      )}
      {grade?.hint && (
        <Feedback kind="hint">
          <LessonText text={grade.hint} />
        </Feedback>
      )}
    </li>
  );
}

function summaryOf({ solved, breaches, goals }: TaskGrade): string {
  if (breaches.length > 0) return "The model was changed in ways that the task does not allow, so it was not run:";
  return solved ? "Solved." : `Not yet: ${goals.filter(({ met }) => met).length} of ${goals.length} goals met.`;
}

function Verdict({ check: { grade, diagnostics } }: { check: TaskCheck }) {
  const faults = [...(grade?.breaches ?? []), ...diagnostics.map(({ severity, message }) => `${severity}: ${message}`)];
  return (
    <Feedback kind={grade?.solved ? "right" : "wrong"}>
      <p>{grade ? summaryOf(grade) : "The model cannot be run as it is:"}</p>
      {faults.length > 0 && (
        <ul>
          {faults.map((fault, index) => (
            <li key={index}>{fault}</li>
          ))}
        </ul>
      )}
    </Feedback>
  );
}

export function TaskSection({ lesson, task }: { lesson: Lesson; task: Task }) {
  const { source } = lesson;
  const { isSolved, solution } = useStore(progressOf(source.key));
  const role = useProject(({ id }) => lessonPartOf(id)?.role);
  const canCheck = role === undefined || role === "task";
  const { last, share, start, stop } = useTaskCheck(source);
  const isStale = useProject(({ files }) => last !== null && last.files !== files);
  const hasSliders = useAnswers(({ sets }) => sets.length > 0);
  const outcome = useRef<HTMLDivElement>(null);
  // What is said of the goals pushes it down.
  useEffect(() => void (last && outcome.current?.scrollIntoView({ block: "nearest" })), [last]);
  useAction({ id: "lesson.check", label: "Check the model against the task", run: start, enabled: canCheck });
  return (
    <section aria-label="Task" className={isStale ? "lesson-stale" : undefined}>
      <h3>Task</h3>
      <LessonText text={task.text} />
      <ol className="lesson-goals">
        {task.goals.map((text, index) => (
          <Goal key={index} text={text} grade={last?.grade?.goals[index]} />
        ))}
      </ol>
      <div className="lesson-row">
        {!canCheck ? (
          <button className="primary" onClick={() => openRole(lesson, "task")}>
            Open the task's model
          </button>
        ) : (
          <button className="primary" onClick={share === null ? start : stop}>
            {share === null ? "Check my model" : `Stop (${Math.round(100 * share)}%)`}
          </button>
        )}
        {last && !solution && (
          <button className="lesson-link" onClick={() => revealSolution(source)}>
            Show the solution
          </button>
        )}
        {canCheck && isStale && <span className="faint">Changed since the check</span>}
      </div>
      {canCheck && hasSliders && <Feedback kind="note">A slider counts only once you Keep its value.</Feedback>}
      <div role="status" ref={outcome}>
        {last ? <Verdict check={last} /> : isSolved && <Feedback kind="right">You have solved this.</Feedback>}
      </div>
      {solution && (
        <section aria-label="Solution" className="lesson-solution">
          <h4>A solution</h4>
          <LessonText text={solution.explanation} />
        </section>
      )}
    </section>
  );
}
