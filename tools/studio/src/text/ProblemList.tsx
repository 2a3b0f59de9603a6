// The errors and warnings under the text, each of which leads to its place.
import { ChevronDown, ChevronRight, CircleCheck } from "lucide-react";
import { useState } from "react";
import { useModel } from "../state/model";
import { Message } from "./Message";
import { hasPlace, type Problem } from "./problems";

export const counted = (count: number, noun: string) => (count ? [`${count} ${noun}${count > 1 ? "s" : ""}`] : []);

export function ProblemList({ problems, file }: { problems: Problem[]; file: string }) {
  const [isOpen, setOpen] = useState(true);
  const isRead = useModel(({ outline }) => outline !== null);
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const placeOf = (problem: Problem) =>
    hasPlace(problem)
      ? `${problem.file === file ? "line " : `${problem.file}:`}${problem.line}`
      : (problem.block ?? "");
  return (
    <section className="problem-list" aria-label="Problems">
      {problems.length ? (
        <button type="button" className="quiet" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? <ChevronDown aria-hidden /> : <ChevronRight aria-hidden />}
          <span aria-live="polite">
            {[...counted(errors, "error"), ...counted(problems.length - errors, "warning")].join(", ")}
          </span>
        </button>
      ) : (
        <p className="faint">
          {isRead && <CircleCheck aria-hidden />} {isRead ? "No problems" : "Reading…"}
        </p>
      )}
      {isOpen && problems.length > 0 && (
        <ul>
          {problems.map((problem, index) => (
            <li key={index}>
              <Message problem={problem} place={placeOf(problem)} />
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
