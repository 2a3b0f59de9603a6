// A search's answer in words, and the values that it tried.
import { useCallback, useState } from "react";
import type { Sizing } from "../engine/results";
import { formatMetric, formatValue } from "../ui/format";
import { type Curve, drawChart, type Logs } from "./chart";
import { Figure } from "./Figure";
import { type Goal, goalText } from "./GoalFields";
import { Picker } from "./Picker";
import { methodTitle } from "./settings";

export interface Search {
  name: string;
  goals: Goal[];
}

const VERDICTS = { met: "var(--good)", unsure: "var(--warning)", missed: "var(--error)" };

const inWords = (goal: Goal): string => goalText(goal).replace(" <= ", " ≤ ").replace(" >= ", " ≥ ");

function Verdict({ sizing, search: { name, goals } }: { sizing: Sizing; search: Search }) {
  const found = (sizing.answer ?? sizing.nearest)?.[name];
  if (found === undefined) return <p className="verdict">There is no answer so far.</p>;
  const value = <b>{formatValue(found, sizing.unit, 7)}</b>;
  const there = sizing.attempts.find(({ set }) => set[name] === found)?.goals;
  const figures = Object.values(there ?? {}).map(formatMetric);
  const ending = `, which gives ${figures.join(" and ")} by ${methodTitle(sizing.method ?? "")}.`;
  const wanted = goals.map(inWords).join(" and ");
  const isLeast = sizing.attempts[0]?.verdict !== "met";
  const lead = !sizing.answer
    ? `No ${name} in this range meets ${wanted}. The nearest is`
    : sizing.attempts.every(({ verdict }) => verdict === "met")
      ? `Every ${name} that was tried meets ${wanted}, such as`
      : `The ${isLeast ? "least" : "greatest"} ${name} that meets ${wanted} is`;
  return (
    <p className="verdict" role="status">
      {lead} {value}
      {ending}
    </p>
  );
}

export function SizeFigure({ sizing, search }: { sizing: Sizing; search: Search }) {
  const [chosen, setChosen] = useState("");
  const { name, goals } = search;
  const goal = goals.find((one) => goalText(one) === chosen) ?? goals[0];
  const draw = useCallback(
    (logs: Logs) => {
      const curves = Object.entries(VERDICTS).flatMap(([label, colour]): Curve[] => {
        const points = sizing.attempts.flatMap(({ set, verdict, goals: standings }) => {
          const metric = goal && standings[goalText(goal)];
          return verdict === label && metric ? [{ x: set[name] ?? NaN, metric }] : [];
        });
        return points.length ? [{ label, colour, form: "dots", points }] : [];
      });
      const level = goal ? Number(goal.limit) * goal.multiple.factor : NaN;
      const limit = Number.isFinite(level) ? { y: level, label: "goal" } : undefined;
      const y = { label: goal?.metric ?? "", unit: goal?.unit ?? "" };
      return drawChart({ x: { label: name, unit: sizing.unit }, y, curves, limit, mark: sizing.answer?.[name] }, logs);
    },
    [sizing, goal, name],
  );
  const choices = goals.map((one) => ({ value: goalText(one), label: inWords(one) }));
  return (
    <>
      <Verdict sizing={sizing} search={search} />
      <Figure draw={draw} note={`${sizing.attempts.length} values tried`}>
        {goal && goals.length > 1 && (
          <Picker label="Plotted goal" choices={choices} value={goalText(goal)} onChange={setChosen} />
        )}
      </Figure>
    </>
  );
}
