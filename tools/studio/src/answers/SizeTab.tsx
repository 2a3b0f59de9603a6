// Searches for the value of a parameter that just meets some goals.
import { Plus } from "lucide-react";
import { useMemo, useState } from "react";
import type { Results, Sizing } from "../engine/results";
import { currentBasis } from "./basis";
import { blocksOf, type Entry, familiesOf, likeliest } from "./blocks";
import { useCatalog } from "./catalog";
import { choicesOf } from "./choices";
import { Field, TextInput } from "./Field";
import { type Goal, GoalFields, goalText, usualGoal } from "./GoalFields";
import { createInquiry } from "./inquiry";
import { Picker } from "./Picker";
import { METHODS, runOptions, useSettings } from "./settings";
import { type Search, SizeFigure } from "./SizeFigure";
import { Study } from "./Study";
import { isNumeric, likeliestVariable, rangeText, useValues, useVariables } from "./variables";

const sizeRun = createInquiry<Sizing>("size", { exports: true });

/** "link[*].loss" asks it of every link; the first stands for all in the form. */
function familyEntries(results: Results | null): Entry[] {
  return (results ? familiesOf(results) : []).flatMap(({ glob, blocks, shown }) => {
    const entries = (results && blocksOf(results).get(shown[0] ?? blocks[0] ?? "")) ?? [];
    return entries.map((entry) => ({ ...entry, path: `${glob}.${entry.name}` }));
  });
}

export function SizeTab({ isShown }: { isShown: boolean }) {
  const all = useVariables(isShown);
  const variables = useMemo(() => all.filter(isNumeric), [all]);
  const catalog = useCatalog(isShown);
  const entries = useMemo(() => [...catalog.entries, ...familyEntries(catalog.results)], [catalog]);
  const choices = useMemo(() => choicesOf(entries), [entries]);
  const [typed, setTyped] = useState<{ name: string; from?: string; to?: string }>({ name: "" });
  const chosen = variables.find(({ value }) => value === typed.name);
  const variable = chosen ?? likeliestVariable(variables);
  const name = variable?.value ?? "";
  const { from, to } = useValues(variable, chosen ? typed : {});
  const goalOf = (entry: Entry | undefined) => (entry ? [usualGoal(entry.path, entry, catalog.hasValues)] : []);
  const [ownGoals, setGoals] = useState<Goal[] | null>(null);
  const goals = ownGoals ?? goalOf(likeliest(entries));
  const replace = (index: number, others: Goal[]) => setGoals(goals.toSpliced(index, 1, ...others));
  const usualMethod = useSettings((settings) => settings.method);
  const [ownMethod, setMethod] = useState<string | null>(null);
  const method = ownMethod ?? usualMethod;
  const sizing = sizeRun.use(({ finding }) => finding?.result);
  const [search, setSearch] = useState<Search | null>(null);

  function start(): void {
    const set = currentBasis().sets.filter((setting) => !setting.startsWith(`${name}=`));
    const question = { vary: `${name}=${rangeText(from, to)}`, goal: goals.map(goalText) };
    sizeRun.clear();
    setGoals(goals);
    setSearch({ name, goals });
    void sizeRun.start({ set, ...question, ...runOptions(method), precision: null, watch: null });
  }

  const unused = entries.filter(({ path }) => !goals.some(({ metric }) => metric === path));
  return (
    <Study
      inquiry={sizeRun}
      kind="size"
      action="Search"
      onStart={name && goals.length ? start : null}
      hint="Finds the fewest servers, the smallest buffer or the greatest load that still meets a goal."
      patience={
        method === "simulation"
          ? "Searching… Close to the answer, each value takes many replications. Theory, where it applies, is much quicker."
          : "Searching…"
      }
      method={<Picker label="Method" choices={METHODS} value={method} onChange={setMethod} />}
      form={
        <>
          <Field label="Vary" title={variable?.info.doc ?? undefined}>
            <Picker
              label="parameter"
              choices={variables}
              value={name}
              onChange={(other) => setTyped({ name: other })}
            />
          </Field>
          <Field label="from">
            <TextInput label="from" value={from} onChange={(text) => setTyped({ name, from: text, to })} />
            <span aria-hidden>to</span>
            <TextInput label="to" value={to} onChange={(text) => setTyped({ name, from, to: text })} />
          </Field>
          {goals.map((goal, index) => (
            <GoalFields
              key={index}
              {...{ goal, index, choices }}
              onMetric={(metric) => replace(index, goalOf(entries.find(({ path }) => path === metric)))}
              onChange={(changed) => replace(index, changed ? [changed] : [])}
            />
          ))}
          {unused.length > 0 && (
            <button type="button" className="row-link" onClick={() => replace(goals.length, goalOf(likeliest(unused)))}>
              <Plus aria-hidden /> Another goal
            </button>
          )}
        </>
      }
    >
      {sizing && search && <SizeFigure sizing={sizing} search={search} />}
    </Study>
  );
}
