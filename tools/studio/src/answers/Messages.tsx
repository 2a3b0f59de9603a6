// A run's errors and warnings, each of which leads to its block or its line.
import { CircleX, TriangleAlert } from "lucide-react";
import { useState } from "react";
import type { Sheet, SheetBlock } from "../engine/outline";
import type { Diagnostic } from "../engine/request";
import { useModel } from "../state/model";
import { leaveTo, reveal, select } from "../state/view";
import { useUniverse } from "./universe";

/** A warning about a run may give only the line of its block. */
function holderIn(sheet: Sheet | null | undefined, { block, file, line }: Diagnostic): SheetBlock | undefined {
  if (block)
    return sheet?.blocks.find(({ paths }) => paths.some((path) => block === path || block.startsWith(`${path}.`)));
  const there = sheet?.blocks.filter(
    ({ source }) => source.file === file && line !== null && source.from[0] <= line && line <= source.to[0],
  );
  return there?.length === 1 ? there[0] : undefined;
}

function goTo(diagnostic: Diagnostic): void {
  const { file, line, column } = diagnostic;
  const here = holderIn(useModel.getState().outline?.sheet, diagnostic);
  const holder = here ?? holderIn(useUniverse.getState().universe, diagnostic);
  if (holder && !here) leaveTo(0);
  if (holder) select({ blocks: [holder.name] });
  else if (file && line) reveal({ file, from: [line, column ?? 1], to: [line, column ?? 1] });
}

export function Message({ diagnostic }: { diagnostic: Diagnostic }) {
  const { severity, message, block, line, option } = diagnostic;
  const holder = useUniverse(({ universe }) => holderIn(universe, diagnostic)?.name);
  const place = block || holder || (line && `line ${line}`);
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
  const [isOpen, setOpen] = useState(false);
  // The footer says that a run is partial.
  const shown = diagnostics.filter(({ code }) => code !== "interrupted");
  const errors = shown.filter(({ severity }) => severity === "error");
  if (!shown.length) return null;
  const ordered = [...errors, ...shown.filter(({ severity }) => severity !== "error")];
  return (
    <div role="alert" className={`answers-messages${isAlone ? " alone" : ""}${isStale ? " stale" : ""}`}>
      {isAlone && errors.length > 0 && <h3>{errors.length > 1 ? "These are" : "This is"} in the way of an answer:</h3>}
      <ul>
        {ordered.slice(0, isAlone || isOpen ? undefined : 1).map((diagnostic, index) => (
          <Message key={index} diagnostic={diagnostic} />
        ))}
      </ul>
      {!isAlone && ordered.length > 1 && (
        <button type="button" className="row-link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? "fewer" : `${ordered.length - 1} more`}
        </button>
      )}
    </div>
  );
}
