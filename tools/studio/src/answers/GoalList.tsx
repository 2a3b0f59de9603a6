// The goals of a search, and the metrics that they can be about.
import { Plus } from "lucide-react";
import { useMemo } from "react";
import type { Results } from "../engine/results";
import { blocksOf, type Entry, familiesOf, likeliest } from "./blocks";
import { useCatalog } from "./catalog";
import { choicesOf } from "./choices";
import { type Goal, GoalFields, usualGoal } from "./GoalFields";

/** "link[*].loss" asks it of every link; the first stands for all in the form. */
function familyEntries(results: Results | null): Entry[] {
  return (results ? familiesOf(results) : []).flatMap(({ glob, blocks, shown }) => {
    const entries = (results && blocksOf(results).get(shown[0] ?? blocks[0] ?? "")) ?? [];
    return entries.map((entry) => ({ ...entry, path: `${glob}.${entry.name}` }));
  });
}

export interface GoalOffers {
  entries: Entry[];
  /** A goal to start from; none without an entry. */
  goalOf: (entry: Entry | undefined) => Goal[];
}

export function useGoalOffers(isWanted: boolean): GoalOffers {
  const catalog = useCatalog(isWanted);
  const entries = useMemo(() => [...catalog.entries, ...familyEntries(catalog.results)], [catalog]);
  return { entries, goalOf: (entry) => (entry ? [usualGoal(entry.path, entry, catalog.hasValues)] : []) };
}

interface Props {
  goals: Goal[];
  offers: GoalOffers;
  /** So many cannot be removed. */
  fewest: number;
  onChange: (goals: Goal[]) => void;
}

export function GoalList({ goals, offers: { entries, goalOf }, fewest, onChange }: Props) {
  const choices = useMemo(() => choicesOf(entries), [entries]);
  const replace = (index: number, others: Goal[]) => onChange(goals.toSpliced(index, 1, ...others));
  const unused = entries.filter(({ path }) => !goals.some(({ metric }) => metric === path));
  return (
    <>
      {goals.map((goal, index) => (
        <GoalFields
          key={index}
          {...{ goal, index, choices }}
          lead={index ? "and" : fewest ? "until" : "with"}
          isRemovable={index >= fewest}
          onMetric={(metric) => replace(index, goalOf(entries.find(({ path }) => path === metric)))}
          onChange={(changed) => replace(index, changed ? [changed] : [])}
        />
      ))}
      {unused.length > 0 && (
        <button type="button" className="row-link" onClick={() => replace(goals.length, goalOf(likeliest(unused)))}>
          <Plus aria-hidden /> {goals.length ? "Another goal" : "A goal"}
        </button>
      )}
    </>
  );
}
