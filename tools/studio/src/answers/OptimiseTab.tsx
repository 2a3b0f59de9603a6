// Searches several parameters for the best design, by an objective and under goals.
import { useState } from "react";
import type { Optimum } from "../engine/results";
import { currentBasis } from "./basis";
import { likeliest } from "./blocks";
import { Field, TextInput } from "./Field";
import { type Goal, goalText } from "./GoalFields";
import { GoalList, useGoalOffers } from "./GoalList";
import { createInquiry } from "./inquiry";
import { OptimumTable } from "./OptimumTable";
import { Picker } from "./Picker";
import { METHODS, runOptions, useSettings } from "./settings";
import { Study } from "./Study";
import { setsBeside, useVariedLines, VariedList } from "./VariedList";
import { isNumeric, searchedValues, useVariables } from "./variables";

const optimisation = createInquiry<Optimum>("optimize", { exports: true });

export function OptimiseTab({ isShown }: { isShown: boolean }) {
  const variables = useVariables(isShown);
  const varied = useVariedLines(variables, searchedValues);
  const offers = useGoalOffers(isShown);
  const [ownGoals, setGoals] = useState<Goal[] | null>(null);
  const goals = ownGoals ?? offers.goalOf(likeliest(offers.entries));
  const [aim, setAim] = useState("minimize");
  const [ownObjective, setObjective] = useState<string | null>(null);
  const numeric = varied.lines.filter(({ name }) => variables.some((one) => one.value === name && isNumeric(one)));
  const objective = ownObjective ?? numeric.map(({ name }) => name).join(" + ");
  const [budget, setBudget] = useState("");
  const usualMethod = useSettings((settings) => settings.method);
  const [ownMethod, setMethod] = useState<string | null>(null);
  const method = ownMethod ?? usualMethod;
  const optimum = optimisation.use(({ finding }) => finding?.result);

  function start(): void {
    optimisation.clear();
    setGoals(goals);
    void optimisation.start({
      set: setsBeside(currentBasis().sets, varied.lines),
      vary: varied.lines.map(({ name, values }) => `${name}=${values}`),
      [aim]: objective,
      goal: [...goals.map(goalText), ...(budget.trim() ? [budget.trim()] : [])],
      ...runOptions(method),
      precision: null,
      watch: null,
    });
  }

  return (
    <Study
      inquiry={optimisation}
      kind="optimum"
      action="Optimise"
      hasPlot={false}
      onStart={varied.lines.length && objective.trim() ? start : null}
      hint="Finds the best values of several parameters, such as the cheapest staff that keeps the wait short. The objective may use parameters and metrics."
      patience={method === "simulation" ? "Searching… Runs go where the choice is close." : "Searching…"}
      method={<Picker label="Method" choices={METHODS} value={method} onChange={setMethod} />}
      form={
        <>
          <VariedList {...varied} help="A range such as 1:8, or values with commas between them" />
          <Field label="for">
            <select className="narrow" aria-label="Aim" value={aim} onChange={({ target }) => setAim(target.value)}>
              <option value="minimize">least</option>
              <option value="maximize">most</option>
            </select>
            <TextInput
              label="Objective"
              title="An expression over parameters and metrics, such as 5 * servers + 2 * desk.in_system"
              value={objective}
              onChange={setObjective}
            />
          </Field>
          <GoalList goals={goals} offers={offers} fewest={0} onChange={setGoals} />
          <Field label="within">
            <TextInput label="Budget" placeholder="a budget, as a + b <= 12" value={budget} onChange={setBudget} />
          </Field>
        </>
      }
    >
      {optimum && <OptimumTable optimum={optimum} />}
    </Study>
  );
}
