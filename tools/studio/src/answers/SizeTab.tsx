// Searches for the value of a parameter that just meets some goals.
import { useMemo, useState } from "react";
import type { Sizing } from "../engine/results";
import { currentBasis } from "./basis";
import { likeliest } from "./blocks";
import { Field, TextInput } from "./Field";
import { type Goal, goalText } from "./GoalFields";
import { GoalList, useGoalOffers } from "./GoalList";
import { createInquiry } from "./inquiry";
import { Picker } from "./Picker";
import { METHODS, runOptions, useSettings } from "./settings";
import { type Search, SizeFigure } from "./SizeFigure";
import { Study } from "./Study";
import { isNumeric, likeliestVariable, rangeText, useValues, useVariables } from "./variables";

const sizeRun = createInquiry<Sizing>("size", { exports: true });

export function SizeTab({ isShown }: { isShown: boolean }) {
  const all = useVariables(isShown);
  const variables = useMemo(() => all.filter(isNumeric), [all]);
  const offers = useGoalOffers(isShown);
  const [typed, setTyped] = useState<{ name: string; from?: string; to?: string }>({ name: "" });
  const chosen = variables.find(({ value }) => value === typed.name);
  const variable = chosen ?? likeliestVariable(variables);
  const name = variable?.value ?? "";
  const { from, to } = useValues(variable, chosen ? typed : {});
  const [ownGoals, setGoals] = useState<Goal[] | null>(null);
  const goals = ownGoals ?? offers.goalOf(likeliest(offers.entries));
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
          <GoalList goals={goals} offers={offers} fewest={1} onChange={setGoals} />
        </>
      }
    >
      {sizing && search && <SizeFigure sizing={sizing} search={search} />}
    </Study>
  );
}
