// A run's errors and warnings, each of which leads to its block or its line.
import { CircleX, TriangleAlert } from "lucide-react";
import type { Sheet } from "../engine/outline";
import type { Diagnostic } from "../engine/request";
import { useModel } from "../state/model";
import { leaveTo, reveal, select } from "../state/view";
import { useUniverse } from "./universe";

const holderIn = (sheet: Sheet | null | undefined, block: string) =>
  sheet?.blocks.find(({ paths }) => paths.some((path) => block === path || block.startsWith(`${path}.`)));

function goTo({ block, file, line, column }: Diagnostic): void {
  const here = block ? holderIn(useModel.getState().outline?.sheet, block) : undefined;
  const holder = here ?? (block ? holderIn(useUniverse.getState().universe, block) : undefined);
  if (holder && !here) leaveTo(0);
  if (holder) select({ blocks: [holder.name] });
  else if (file && line) reveal({ file, from: [line, column ?? 1], to: [line, column ?? 1] });
}

export function Message({ diagnostic }: { diagnostic: Diagnostic }) {
  const { severity, message, block, line, option } = diagnostic;
  const place = block || (line && `line ${line}`);
  const text = option && !message.includes(`\`${option}\``) ? `\`${option}\`: ${message}` : message;
  return (
    <li className={severity}>
      {severity === "error" ? <CircleX aria-label="Error" /> : <TriangleAlert aria-label="Warning" />}
      <span>
        {text.split("`").map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}{" "}
        {place && (
          <button type="button" className="row-link" onClick={() => goTo(diagnostic)}>
            Show {place}
          </button>
        )}
      </span>
    </li>
  );
}

/** With `isAlone` they have the pane to themselves. */
export function Messages({
  diagnostics,
  isAlone = false,
  isStale = false,
}: {
  diagnostics: readonly Diagnostic[];
  isAlone?: boolean;
  isStale?: boolean;
}) {
  // The footer says that a run is partial.
  const shown = diagnostics.filter(({ code }) => code !== "interrupted");
  const errors = shown.filter(({ severity }) => severity === "error");
  if (!shown.length) return null;
  return (
    <div role="alert" className={`answers-messages${isAlone ? " alone" : ""}${isStale ? " stale" : ""}`}>
      {isAlone && errors.length > 0 && <h3>{errors.length > 1 ? "These are" : "This is"} in the way of an answer:</h3>}
      <ul>
        {[...errors, ...shown.filter(({ severity }) => severity !== "error")].map((diagnostic, index) => (
          <Message key={index} diagnostic={diagnostic} />
        ))}
      </ul>
    </div>
  );
}
