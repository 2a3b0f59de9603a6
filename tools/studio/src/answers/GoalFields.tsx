// One goal of a search: a metric, a relation, and a limit in a unit that suits the metric.
import { X } from "lucide-react";
import { scaledUnit } from "../ui/format";
import { IconButton } from "../ui/IconButton";
import type { Entry } from "./blocks";
import { Field, TextInput } from "./Field";
import { type Choice, Picker } from "./Picker";
import { roundUp, suffixOf, tidy } from "./written";

export interface Goal {
  /** A path or a glob. */
  metric: string;
  relation: string;
  limit: string;
  /** The metric's, and the multiple of it that the limit is in. */
  unit: string;
  multiple: { name: string; factor: number };
}

const MAGNITUDES = [1e-6, 1e-3, 1, 1e3, 1e6, 1e9];

/** Asks for about half of what the last run gave. */
export function usualGoal(metric: string, { metric: { value, unit } }: Entry, hasValue: boolean): Goal {
  const limit =
    hasValue && value && Number.isFinite(value) ? roundUp(Math.abs(value) / 3) : unit === "fraction" ? 0.01 : 1;
  const multiple = scaledUnit(limit, unit);
  return { metric, relation: "<=", limit: String(tidy(limit / multiple.factor)), unit, multiple };
}

export function goalText({ metric, relation, limit, multiple: { name } }: Goal): string {
  const suffix = Number.isNaN(Number(limit)) ? "" : name === "%" ? name : suffixOf(name);
  return `${metric} ${relation} ${limit.trim()}${suffix}`;
}

interface Props {
  goal: Goal;
  index: number;
  choices: Choice[];
  /** The word before it. */
  lead: string;
  isRemovable: boolean;
  onMetric: (metric: string) => void;
  onChange: (goal: Goal | null) => void;
}

export function GoalFields({ goal, index, choices, lead, isRemovable, onMetric, onChange }: Props) {
  const all = [goal.multiple, ...MAGNITUDES.map((size) => scaledUnit(size, goal.unit))];
  const multiples = new Map(all.sort((one, other) => one.factor - other.factor).map((one) => [one.name, one]));
  const label = `Goal ${index + 1}`;
  return (
    <>
      <Field label={lead}>
        <Picker label={`${label}: metric`} choices={choices} value={goal.metric} onChange={onMetric} />
        {isRemovable && <IconButton icon={X} label={`Remove goal ${index + 1}`} onClick={() => onChange(null)} />}
      </Field>
      <Field label="is">
        <select
          className="narrow"
          aria-label={`${label}: relation`}
          value={goal.relation}
          onChange={({ target }) => onChange({ ...goal, relation: target.value })}
        >
          <option value="<=">at most</option>
          <option value=">=">at least</option>
        </select>
        <TextInput label={`${label}: limit`} value={goal.limit} onChange={(limit) => onChange({ ...goal, limit })} />
        {multiples.size > 1 ? (
          <select
            className="narrow"
            aria-label={`${label}: unit`}
            value={goal.multiple.name}
            onChange={({ target }) => onChange({ ...goal, multiple: multiples.get(target.value) ?? goal.multiple })}
          >
            {[...multiples.keys()].map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        ) : (
          <span>{goal.multiple.name.replace(/^1\//, "/")}</span>
        )}
      </Field>
    </>
  );
}
