// The answers, in tabs.
import { type KeyboardEvent, type ReactNode, useId } from "react";
import type { Results } from "../engine/results";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { formatValue } from "../ui/format";
import "./AnswersPane.css";
import { CompareTab } from "./CompareTab";
import { HistogramTab } from "./HistogramTab";
import { OptimiseTab } from "./OptimiseTab";
import { PlanTab } from "./PlanTab";
import { ResultsTab } from "./ResultsTab";
import { SeriesTab } from "./SeriesTab";
import { methodTitle, type Tab, useTab } from "./settings";
import { SizeTab } from "./SizeTab";
import { SweepTab } from "./SweepTab";

const TABS: { name: Tab; title: string; Content: (props: { isShown: boolean }) => ReactNode }[] = [
  { name: "Results", title: "Every metric of a run", Content: ResultsTab },
  { name: "Sweep", title: "How a metric depends on a parameter", Content: SweepTab },
  { name: "Compare", title: "Whether one design is better than another", Content: CompareTab },
  { name: "Size", title: "The value that just meets a goal", Content: SizeTab },
  { name: "Optimise", title: "The best values of several parameters", Content: OptimiseTab },
  { name: "Plan", title: "A network's worst failures, link costs and upgrades", Content: PlanTab },
  { name: "Histogram", title: "How waits and delays are distributed", Content: HistogramTab },
  { name: "Over time", title: "How metrics change during a run", Content: SeriesTab },
];

function summaryOf({ method, run }: Results): string {
  if (method !== "simulation") return `By ${methodTitle(method)}`;
  const times = run.replications > 1 ? `${formatValue(run.replications)} × ` : "";
  return `${times}${formatValue(run.stop, "s", 6)} simulated, seed ${run.seed}, ${formatValue(run.events)} events`;
}

function Summary() {
  const results = useAnswers((answers) => answers.results);
  return (
    results && (
      <span className="answers-summary" title={`Fingerprint ${results.run.fingerprint}`}>
        {summaryOf(results)}
      </span>
    )
  );
}

function moveAmongTabs(event: KeyboardEvent<HTMLElement>, index: number): void {
  const step = event.key === "ArrowRight" ? 1 : event.key === "ArrowLeft" ? -1 : 0;
  const tabs = event.currentTarget.parentElement?.children;
  const next = tabs?.[(index + step + tabs.length) % tabs.length];
  if (!step || !(next instanceof HTMLElement)) return;
  next.focus();
  next.click();
}

export function AnswersPane() {
  const { tab } = useTab();
  const project = useProject(({ id }) => id);
  const id = useId();
  const isNetwork = useModel(({ outline }) => outline?.sheet.is_network ?? false);
  const tabs = TABS.filter(({ name }) => name !== "Plan" || isNetwork || name === tab);
  return (
    <section aria-label="Answers" className="answers">
      <header>
        <div role="tablist" aria-label="Kinds of answer">
          {tabs.map(({ name, title }, index) => (
            <button
              key={name}
              type="button"
              role="tab"
              title={title}
              aria-selected={name === tab}
              aria-controls={`${id}-${index}`}
              tabIndex={name === tab ? 0 : -1}
              onClick={() => useTab.setState({ tab: name })}
              onKeyDown={(event) => moveAmongTabs(event, index)}
            >
              {name}
            </button>
          ))}
        </div>
        {tab === "Results" && <Summary />}
      </header>
      {tabs.map(({ name, Content }, index) => (
        <div key={`${project} ${name}`} id={`${id}-${index}`} role="tabpanel" aria-label={name} hidden={name !== tab}>
          <Content isShown={name === tab} />
        </div>
      ))}
    </section>
  );
}
