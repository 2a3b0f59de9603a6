// The frame of the tabs that have a form, a button, and a plot or a table.
import { Play, Square } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { useAnswers } from "../state/answers";
import { settled } from "../state/model";
import { Caveat, caveatOf } from "./caveats";
import { Footer } from "./Footer";
import type { Inquiry } from "./inquiry";
import { Messages } from "./Messages";
import { useLasting } from "./useLasting";

interface Props<Result> {
  inquiry: Inquiry<Result>;
  /** For the names of files. */
  kind: string;
  /** On the button. */
  action: string;
  /** Null while the form is not complete. */
  onStart: (() => void) | null;
  form: ReactNode;
  /** Beside the button. */
  method?: ReactNode;
  hasWideLabels?: boolean;
  hasPlot?: boolean;
  /** Until there is a result. */
  hint: string;
  /** In its place, while the answer is sought. */
  patience?: string;
  /** The code of a warning that is about figures which this tab does not show. */
  unrelated?: string;
  children: ReactNode;
}

export function Study<Result>({
  inquiry,
  kind,
  action,
  onStart,
  form,
  method,
  hasWideLabels,
  hasPlot = true,
  hint,
  patience = "Running…",
  unrelated,
  children,
}: Props<Result>) {
  const finding = inquiry.use((state) => state.finding);
  const isStale = inquiry.use((state) => state.isStale);
  const isRunning = inquiry.use(({ progress }) => progress !== null);
  const sets = useAnswers((answers) => answers.sets);
  const isLong = useLasting(isRunning);
  const main = useRef<HTMLDivElement>(null);
  const diagnostics = finding?.answer?.diagnostics.filter(({ code }) => code !== unrelated) ?? [];
  const hasFailed =
    !finding?.result && !isRunning && !isStale && diagnostics.some(({ severity }) => severity === "error");
  return (
    <>
      <form
        className={hasWideLabels ? "answers-side wide-labels" : "answers-side"}
        onSubmit={(event) => {
          event.preventDefault();
          void settled().then(onStart);
        }}
      >
        {form}
        {sets.length > 0 && <span className="faint">The sliders set {sets.join(", ")}.</span>}
        <footer>
          {method}
          <button
            className="primary"
            disabled={!onStart && !isLong}
            onClick={(event) => {
              if (!isLong) return;
              event.preventDefault();
              inquiry.cancel();
            }}
          >
            {isLong ? <Square aria-hidden /> : <Play aria-hidden />}
            {isLong ? "Stop" : action}
          </button>
        </footer>
      </form>
      <div ref={main} className={isStale ? "answers-main stale" : "answers-main"}>
        {(finding?.result || hasFailed) && <Messages diagnostics={diagnostics} isAlone={hasFailed} isStale={isStale} />}
        {finding?.result ? (
          <Caveat value={caveatOf(finding, isStale)}>{children}</Caveat>
        ) : (
          !hasFailed && <p className="answers-hint">{isRunning ? patience : hint}</p>
        )}
        <Footer
          inquiry={inquiry}
          kind={kind}
          plot={hasPlot ? () => main.current?.querySelector<SVGSVGElement>(".plot > svg") : undefined}
        />
      </div>
    </>
  );
}
