// A planner's questions about a generated network: what fails worst, which costs spread the load, and what to buy.
import { useState } from "react";
import type { Options } from "../engine/request";
import { useProject } from "../state/project";
import { Field, TextField } from "./Field";
import { createInquiry } from "./inquiry";
import { Picker } from "./Picker";
import { type Plan, PlanTable } from "./PlanTable";
import { Study } from "./Study";

const QUESTIONS = {
  failures: {
    label: "Worst failures",
    action: "Rank",
    hint: "Fails each link in turn, and ranks the failures by the traffic that is cut off and the load on what is left.",
    inquiry: createInquiry<Plan>("failures", { exports: true }),
  },
  weights: {
    label: "Better link costs",
    action: "Search",
    hint: "Searches for link costs that lower the highest load, and says how far any routing could lower it.",
    inquiry: createInquiry<Plan>("weights", { exports: true }),
  },
  upgrade: {
    label: "Upgrades",
    action: "List",
    hint: "Lists the links that are too full, each with the cheapest rate that is enough.",
    inquiry: createInquiry<Plan>("upgrade", { exports: true }),
  },
};
type Question = keyof typeof QUESTIONS;

const NOTHING = { value: "nothing", label: "Nothing" };
const FAILING = [
  { value: "links", label: "Each link" },
  { value: "nodes", label: "Each link and node" },
];
const NO_GROUPS = { value: "", label: "None" };

export function PlanTab() {
  const files = useProject((project) => project.files);
  const [question, setQuestion] = useState<Question>("failures");
  const [chosenFailing, setFailing] = useState(NOTHING.value);
  const [groups, setGroups] = useState("");
  const [limit, setLimit] = useState("70%");
  const [rates, setRates] = useState("1GE, 10GE, 100GE");
  const { inquiry, action, hint } = QUESTIONS[question];
  const plan = inquiry.use(({ finding }) => finding?.result);
  const isStale = inquiry.use((state) => state.isStale);
  const alwaysFails = question === "failures";
  const failing = alwaysFails && chosenFailing === NOTHING.value ? "links" : chosenFailing;
  const tables = Object.keys(files).filter((name) => /\.(csv|tsv|txt|xlsx)$/i.test(name));

  function start(): void {
    const options: Options = {
      ...(question === "upgrade" && { goal: `utilization <= ${limit}`, rates }),
      failures: (!alwaysFails && failing !== NOTHING.value) || null,
      nodes: failing === "nodes" || null,
      groups: groups || null,
    };
    inquiry.clear();
    void inquiry.start(options);
  }

  return (
    <Study
      inquiry={inquiry}
      kind={question}
      action={action}
      onStart={question !== "upgrade" || (limit.trim() && rates.trim()) ? start : null}
      hint={hint}
      hasPlot={false}
      form={
        <>
          <Field label="Find">
            <Picker
              label="Question"
              choices={Object.entries(QUESTIONS).map(([value, { label }]) => ({ value, label }))}
              value={question}
              onChange={(other) => setQuestion(other as Question)}
            />
          </Field>
          <Field label="Fail">
            <Picker
              label="What fails"
              choices={alwaysFails ? FAILING : [NOTHING, ...FAILING]}
              value={failing}
              onChange={setFailing}
            />
          </Field>
          <Field label="Risks" title="A table of links that fail together, among the model's files: group,from,to">
            <Picker
              label="Shared-risk groups"
              choices={[NO_GROUPS, ...tables.map((value) => ({ value }))]}
              value={groups}
              onChange={setGroups}
            />
          </Field>
          {question === "upgrade" && (
            <>
              <TextField
                label="Limit"
                title="The highest load that a link may have"
                value={limit}
                onChange={setLimit}
              />
              <TextField
                label="Rates"
                title="The rates to choose from, perhaps with prices: 1GE=900, 10GE=2000"
                value={rates}
                onChange={setRates}
              />
            </>
          )}
        </>
      }
    >
      {plan && <PlanTable plan={plan} isStale={isStale} />}
    </Study>
  );
}
