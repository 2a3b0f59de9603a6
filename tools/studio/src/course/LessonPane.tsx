// The lesson beside its model: the text, the exercises and the task.
import { Ellipsis, Eraser, RotateCcw } from "lucide-react";
import { useState } from "react";
import { useStore } from "zustand";
import { useProject } from "../state/project";
import { Menu } from "../ui/Menu";
import { askChoice } from "../ui/questions";
import type { Lesson } from "./engine";
import { Exercise } from "./Exercise";
import "./LessonPane.css";
import { LessonContext, LessonText } from "./LessonText";
import { NO_PROGRESS, progressOf, progressText } from "./progress";
import { lessonPartOf, openRole, type Role, startAgain, useLesson } from "./session";
import { TaskSection } from "./TaskSection";

function Head({ lesson, onCleared }: { lesson: Lesson; onCleared: () => void }) {
  const store = progressOf(lesson.source.key);
  const progress = useStore(store);
  const open = useProject(({ id }) => lessonPartOf(id)?.role);
  const roles: [Role, string, unknown][] = [
    ["example", "Example", lesson.model],
    ["task", "Task", lesson.task],
    ["solution", "Solution", progress.solution],
  ];
  const clear = async () => {
    if (!(await askChoice("Clear your answers?", "Your models stay as they are.", ["Clear"]))) return;
    store.setState(NO_PROGRESS);
    onCleared();
  };
  const items = [
    ...(open ? [{ label: "Start this model again…", icon: RotateCcw, run: () => startAgain(lesson, open) }] : []),
    { label: "Clear my answers…", icon: Eraser, run: clear },
  ];
  return (
    <header className="lesson-head">
      <div role="group" aria-label="The lesson's models">
        <span className="faint">Model</span>
        {roles
          .filter(([, , exists]) => exists)
          .map(([role, label]) => (
            <button key={role} className="quiet" aria-pressed={role === open} onClick={() => openRole(lesson, role)}>
              {label}
            </button>
          ))}
      </div>
      <span className="lesson-progress">{progressText(progress)}</span>
      <Menu label="More for the lesson" icon={Ellipsis} items={items} />
    </header>
  );
}

function Page({ lesson }: { lesson: Lesson }) {
  const { source, title, text, exercises, task, closing } = lesson;
  return (
    <article className="lesson-page" tabIndex={0}>
      <h2>{title}</h2>
      <LessonText text={text} />
      {exercises.length > 0 && (
        <section aria-label="Exercises">
          <h3>Exercises</h3>
          <LessonText text={lesson.exercises_text} />
          <ol className="lesson-exercises">
            {exercises.map((question, index) => (
              <Exercise key={index} {...{ source, index }} {...question} />
            ))}
          </ol>
        </section>
      )}
      {task && <TaskSection {...{ lesson, task }} />}
      <footer>
        <LessonText text={closing} />
      </footer>
    </article>
  );
}

export function LessonPane() {
  const lesson = useLesson((session) => session.lesson);
  const [clearings, setClearings] = useState(0);
  return (
    lesson && (
      <LessonContext value={lesson}>
        <section className="lesson" aria-label="Lesson">
          <Head lesson={lesson} onCleared={() => setClearings(clearings + 1)} />
          <Page key={`${lesson.source.key} ${clearings}`} lesson={lesson} />
        </section>
      </LessonContext>
    )
  );
}
