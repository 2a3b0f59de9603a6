// One question, with a field for its answer and what the library says to that.
import { type FormEvent, useState } from "react";
import { useStore } from "zustand";
import { tellingFailure } from "../files/refusal";
import { grade, type Question } from "./engine";
import { Feedback } from "./Feedback";
import { LessonText } from "./LessonText";
import { type Attempt, progressOf } from "./progress";
import type { LessonSource } from "./shelf";

function attemptAnswer(source: LessonSource, index: number, given: string, reveal: boolean): Promise<void> {
  return tellingFailure(async () => {
    const result = (await grade(source, { answer: `${index + 1}=${given}`, reveal })).exercises[index];
    if (result)
      progressOf(source.key).setState(({ attempts }) => ({ attempts: { ...attempts, [index]: { ...result, given } } }));
  });
}

function Outcome({ attempt, onReveal }: { attempt: Attempt; onReveal: () => unknown }) {
  const { verdict, remark, hint, explanation } = attempt;
  if (explanation)
    return (
      <Feedback kind={verdict === "right" ? "right" : "note"}>
        <LessonText text={explanation} />
      </Feedback>
    );
  if (verdict !== "wrong") return <Feedback kind="note">{remark}</Feedback>;
  return (
    <>
      <Feedback kind="wrong">
        {remark ?? "That is not it."}{" "}
        <button type="button" className="lesson-link" onClick={onReveal}>
          Show the answer
        </button>
      </Feedback>
      {hint && (
        <Feedback kind="hint">
          <LessonText text={hint} />
        </Feedback>
      )}
    </>
  );
}

export function Exercise({ source, index, question, choices }: { source: LessonSource; index: number } & Question) {
  const attempt = useStore(progressOf(source.key), ({ attempts }) => attempts[index]);
  const [given, setGiven] = useState(attempt?.given ?? "");
  const isRight = attempt?.verdict === "right";
  const submit = (event: FormEvent) => {
    event.preventDefault();
    if (given.trim() && !isRight) void attemptAnswer(source, index, given, false);
  };
  return (
    <li>
      <form aria-label={`Exercise ${index + 1}`} onSubmit={submit}>
        <LessonText text={question} />
        {choices.map(({ letter, text }) => (
          <label key={letter} className="lesson-choice">
            <input
              type="radio"
              name="choice"
              checked={given === letter}
              disabled={isRight && given !== letter}
              onChange={() => setGiven(letter)}
            />
            <LessonText text={`(${letter}) ${text}`} />
          </label>
        ))}
        <div className="lesson-row">
          {choices.length === 0 && (
            <input
              aria-label="Your answer"
              placeholder="A figure with its unit, or arithmetic"
              autoComplete="off"
              autoCapitalize="off"
              spellCheck={false}
              readOnly={isRight}
              value={given}
              onChange={({ target }) => setGiven(target.value)}
            />
          )}
          {!isRight && <button disabled={!given.trim()}>Check</button>}
        </div>
        <div role="status">
          {attempt && <Outcome attempt={attempt} onReveal={() => attemptAnswer(source, index, attempt.given, true)} />}
        </div>
      </form>
    </li>
  );
}
