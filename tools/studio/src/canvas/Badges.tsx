// Errors and warnings, as badges on the block or wire that each is about.
import { memo, useId, useMemo, useState } from "react";
import type { Sheet, Span } from "../engine/outline";
import type { Diagnostic } from "../engine/request";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { select } from "../state/view";
import { centreOf } from "./drawing/plane";
import { segmentBoxes } from "./drawing/polyline";
import type { Scene } from "./drawing/scene";
import type { Point } from "./geometry";
import { useShown } from "./shown";
import { Tip } from "./Tip";

interface Trouble {
  kind: "blocks" | "wires";
  name: string;
  diagnostics: Diagnostic[];
}

function isWithin({ file, line, column }: Diagnostic, { from, to, ...span }: Span): boolean {
  if (file !== span.file || line === null || line < from[0] || line > to[0]) return false;
  return column === null || ((line > from[0] || column >= from[1]) && (line < to[0] || column < to[1]));
}

/** What is about a block inside a galaxy shows on that galaxy. */
function subjectOf(diagnostic: Diagnostic, { blocks, wires }: Sheet): Omit<Trouble, "diagnostics"> | null {
  const about = diagnostic.block ?? "";
  const wire = wires.find(({ source }) => isWithin(diagnostic, source));
  const named = blocks.find(({ paths }) => paths.some((path) => about === path || about.startsWith(`${path}.`)));
  const block = named ?? blocks.find(({ source }) => isWithin(diagnostic, source));
  if (wire && (diagnostic.column !== null || !block)) return { kind: "wires", name: wire.id };
  return block ? { kind: "blocks", name: block.name } : null;
}

/** Each has its errors before its warnings. */
function troublesOf(diagnostics: Diagnostic[], sheet: Sheet): Map<string, Trouble> {
  const troubles = new Map<string, Trouble>();
  for (const diagnostic of diagnostics.toSorted((a, b) => a.severity.localeCompare(b.severity))) {
    const subject = subjectOf(diagnostic, sheet);
    if (!subject) continue;
    const key = `${subject.kind} ${subject.name}`;
    const trouble = troubles.get(key) ?? { ...subject, diagnostics: [] };
    if (!trouble.diagnostics.some(({ message }) => message === diagnostic.message))
      trouble.diagnostics.push(diagnostic);
    troubles.set(key, trouble);
  }
  return troubles;
}

function placeOf({ kind, name }: Trouble, { parts, lines }: Scene): Point | undefined {
  if (kind === "blocks") {
    const box = parts.get(name)?.boxes[0];
    return box && { x: box.x + box.width + 2, y: box.y };
  }
  const { points = [], words } = lines.get(name) ?? {};
  if (words?.length) return points[points.length >> 2];
  const [longest] = segmentBoxes(points).sort((a, b) => b.width + b.height - a.width - a.height);
  return longest && centreOf(longest);
}

const MOST_MESSAGES = 5;

const Badge = memo(function Badge({ trouble, x, y }: Point & { trouble: Trouble }) {
  const { kind, name, diagnostics } = trouble;
  const [beside, setBeside] = useState<Element | null>(null);
  const id = useId();
  const severity = diagnostics.some((one) => one.severity === "error") ? "error" : "warning";
  return (
    <>
      <button
        type="button"
        className={`canvas-badge is-${severity} nopan`}
        style={{ left: x, top: y }}
        aria-label={`${severity === "error" ? "Error" : "Warning"} at ${name}`}
        aria-describedby={beside ? id : undefined}
        onPointerEnter={({ currentTarget }) => setBeside(currentTarget)}
        onPointerLeave={({ pointerType }) => pointerType !== "touch" && setBeside(null)}
        onFocus={({ currentTarget }) => setBeside(currentTarget)}
        onBlur={() => setBeside(null)}
        onClick={() => select({ [kind]: [name] }, "canvas")}
      >
        {severity === "error" ? "×" : "!"}
      </button>
      {beside && (
        <Tip beside={beside} id={id}>
          {diagnostics.slice(0, MOST_MESSAGES).map(({ message, severity }) => (
            <p key={message}>
              <b className={`is-${severity}`}>{severity === "error" ? "Error" : "Warning"}:</b> {message}
            </p>
          ))}
          {diagnostics.length > MOST_MESSAGES && <p className="faint">and {diagnostics.length - MOST_MESSAGES} more</p>}
        </Tip>
      )}
    </>
  );
});

export function Badges() {
  const { sheet, scene } = useShown();
  const checked = useModel(({ diagnostics }) => diagnostics);
  const met = useAnswers(({ diagnostics, isStale }) => (isStale ? null : diagnostics));
  const troubles = useMemo(() => sheet && troublesOf([...checked, ...(met ?? [])], sheet), [checked, met, sheet]);
  return [...(troubles ?? [])].map(([key, trouble]) => {
    const place = placeOf(trouble, scene);
    return place && <Badge key={key} trouble={trouble} {...place} />;
  });
}
