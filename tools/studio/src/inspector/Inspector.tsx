// The one side panel: it shows what is selected, or else the universe or galaxy.
import { Lock, TriangleAlert } from "lucide-react";
import { useMemo } from "react";
import type { Sheet } from "../engine/outline";
import { useModel } from "../state/model";
import { useView } from "../state/view";
import { startTogether } from "../text/bytes";
import { goToProblem } from "../text/problems";
import { INDEX, paramNames } from "../text/valueCompletion";
import { BlockPanel } from "./BlockPanel";
import { FieldContext } from "./ExpressionField";
import { SelectionPanel } from "./SelectionPanel";
import { SheetPanel } from "./SheetPanel";
import { StatePanel } from "./StatePanel";
import { targetOf } from "./target";
import { TransitionPanel } from "./TransitionPanel";
import { WirePanel } from "./WirePanel";
import "./Inspector.css";

function Unreadable() {
  const error = useModel(({ diagnostics }) => diagnostics.find(({ severity }) => severity === "error"));
  return (
    <p className="inspector-note">
      <TriangleAlert aria-hidden />
      <span>
        The text cannot be read, so nothing can be changed here.{" "}
        {error && (
          <button type="button" className="link" onClick={() => goToProblem(error)}>
            Show the mistake
          </button>
        )}
      </span>
    </p>
  );
}

const variableNames = (sheet: Sheet | undefined) =>
  sheet?.members.flatMap(({ element, name, attributes }) =>
    element === "var" ? { label: name, detail: "variable", info: attributes.doc, boost: 3 } : [],
  ) ?? [];

export function Inspector() {
  const sheet = useModel(({ outline }) => outline?.sheet);
  // The standing alone would flicker with each key in the text.
  const isUnreadable = useModel(
    ({ standing, diagnostics }) =>
      standing === "unreadable" || (standing === "behind" && diagnostics.some(({ code }) => code === "bad-xml")),
  );
  const selection = useView((view) => view.selection);

  const [blockNames, wireIds] = [new Set(selection.blocks), new Set(selection.wires)];
  const blocks = sheet?.blocks.filter(({ name }) => blockNames.has(name)) ?? [];
  const wires = sheet?.wires.filter(({ id }) => wireIds.has(id)) ?? [];
  // Blocks that one element makes are edited as one.
  const block = wires.length
    ? undefined
    : blocks.find(({ source }, index) => !index && blocks.every((other) => startTogether(other.source, source)));
  const wire = !blocks.length && wires.length === 1 ? wires[0] : undefined;

  const isBuiltIn = sheet !== undefined && sheet.built_in_text !== null;
  const isArray = block?.settings.some(({ name }) => name === "count");
  const classes = useModel((model) => model.classes);
  const fields = useMemo(
    () => ({
      names: [...paramNames(sheet?.params ?? []), ...variableNames(sheet), ...(isArray ? [INDEX] : [])],
      blocks: new Map([
        ["self", classes.get(block?.class ?? "")],
        ...(sheet?.blocks ?? []).map((one) => [one.name, classes.get(one.class ?? "")] as const),
      ]),
      isReadOnly: isBuiltIn || isUnreadable,
    }),
    [sheet, classes, block?.class, isArray, isBuiltIn, isUnreadable],
  );

  const target = targetOf(sheet?.path ?? "", block?.name);

  function panel() {
    if (!sheet) return null;
    if (block?.kind === "state") return <StatePanel target={target} sheet={sheet} state={block} />;
    if (wire && sheet.kind === "machine") return <TransitionPanel key={wire.id} {...{ target, sheet, wire }} />;
    if (block) return <BlockPanel target={target} block={{ ...block, paths: blocks.flatMap(({ paths }) => paths) }} />;
    if (wire) return <WirePanel sheet={sheet} wire={wire} />;
    if (blocks.length + wires.length > 0)
      return <SelectionPanel isMachine={sheet.kind === "machine"} blocks={blocks} wires={wires} />;
    return <SheetPanel target={target} sheet={sheet} />;
  }

  return (
    <section className="inspector" aria-label="Parameters">
      {isUnreadable && <Unreadable />}
      {isBuiltIn && (
        <p className="inspector-note">
          <Lock aria-hidden />
          {sheet.name} is built in, so it can be read but not changed.
        </p>
      )}
      <FieldContext value={fields}>
        <div key={target.key} className="inspector-content">
          {panel()}
        </div>
      </FieldContext>
    </section>
  );
}
