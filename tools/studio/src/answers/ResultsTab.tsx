// The sliders, and the run's table with what there is to say about it.
import { Info } from "lucide-react";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { showKeys } from "../ui/keys";
import { Footer } from "./Footer";
import { Messages } from "./Messages";
import { ResultsTable } from "./ResultsTable";
import { innerRun, mainRun, theoryRun } from "./run";
import { Sliders } from "./Sliders";
import { useUniverse } from "./universe";
import { useLasting } from "./useLasting";

function Remark({ text }: { text: string }) {
  return (
    <details className="answers-remark">
      <summary>
        <Info aria-hidden />
        <span>{text}</span>
      </summary>
    </details>
  );
}

function Remarks() {
  const obstacle = theoryRun.use(({ finding }) =>
    finding?.answer?.diagnostics.find(({ severity }) => severity === "error"),
  );
  const isLookingInside = useLasting(innerRun.use(({ progress }) => progress !== null));
  if (isLookingInside) return <Remark text="Running again as drawn, to measure the blocks inside this galaxy." />;
  return obstacle && <Remark text={`No theory for this model: ${obstacle.message}`} />;
}

function Invitation({ hasSliders }: { hasSliders: boolean }) {
  const errors = useModel(({ diagnostics }) => diagnostics).filter(({ severity }) => severity === "error");
  const isRunning = mainRun.use(({ progress }) => progress !== null);
  const wasStopped = mainRun.use(({ finding, isStale }) => finding !== null && !isStale);
  if (isRunning) return <p className="answers-hint">Running…</p>;
  if (errors.length) return <Messages diagnostics={errors} isAlone />;
  return (
    <p className="answers-hint">
      {wasStopped && "The run was stopped before it had results. "}
      Press <b>Run</b> ({showKeys("Mod+Enter")}){hasSliders && " or move a slider"} to see what every block measures.
    </p>
  );
}

export function ResultsTab() {
  const params = useUniverse(({ universe }) => universe?.params) ?? [];
  const { results, diagnostics, isStale } = useAnswers();
  const ofTheory = theoryRun.use(({ finding }) => (finding?.result ? finding.answer?.diagnostics : undefined)) ?? [];
  // Theory's warnings explain its figures, such as an infinite wait. Those about the model come twice.
  const added = ofTheory
    .filter(({ code, message }) => code !== "no-effect" && !diagnostics.some((other) => other.message === message))
    .map((diagnostic) => ({ ...diagnostic, message: `Theory: ${diagnostic.message}` }));
  const hasFailed = !isStale && diagnostics.some(({ severity }) => severity === "error");
  return (
    <>
      {params.length > 0 && <Sliders params={params} />}
      <div className="answers-main">
        {results ? (
          <>
            <Messages diagnostics={[...diagnostics, ...added]} isStale={isStale} />
            <ResultsTable results={results} />
            <Remarks />
          </>
        ) : hasFailed ? (
          <Messages diagnostics={diagnostics} isAlone />
        ) : (
          <Invitation hasSliders={params.length > 0} />
        )}
        <Footer inquiry={mainRun} kind="results" />
      </div>
    </>
  );
}
