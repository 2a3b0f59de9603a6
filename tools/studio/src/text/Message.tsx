// One error or warning, with its fix.
import { CircleAlert, TriangleAlert } from "lucide-react";
import { useMemo } from "react";
import { fixOf, goToProblem, type Problem } from "./problems";
import "./Message.css";

/** With a `place` it is a button that leads there. */
export function Message({ problem, place }: { problem: Problem; place?: string }) {
  const Icon = problem.severity === "error" ? CircleAlert : TriangleAlert;
  const fix = useMemo(() => fixOf(problem), [problem]);
  const words = `${problem.isStale ? "In the last run: " : ""}${problem.message}`;
  return (
    <div className={`problem ${problem.severity} ${problem.isStale ? "stale" : ""}`}>
      <Icon role="img" aria-hidden={false} aria-label={problem.severity} />
      <div>
        {place === undefined ? (
          words
        ) : (
          <button type="button" className="problem-words" onClick={() => goToProblem(problem)}>
            {words} <span className="faint">{place}</span>
          </button>
        )}{" "}
        {fix && (
          <button type="button" className="problem-fix" onClick={fix.apply}>
            {fix.label}
          </button>
        )}
      </div>
    </div>
  );
}
