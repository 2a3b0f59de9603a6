// What the canvas has to say: how to begin, why it cannot be edited, what a wire needs, and the key to its colours.
import type { ReactNode } from "react";
import { keepOverrides } from "../answers/overrides";
import type { SheetBlock } from "../engine/outline";
import { wrapInUniverse } from "../files/operations";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { reveal, useView } from "../state/view";
import { ownShownGalaxy } from "./commands";
import { spell } from "./drawing/scene";
import { useLoads } from "./loads";
import { useShown } from "./shown";
import { useTried } from "./tried";
import { cancelWire, useWiring } from "./wiring";

function Note({ children, offer, run }: { children: ReactNode; offer?: string; run?: () => unknown }) {
  return (
    <div className="canvas-note" role="status">
      <span>{children}</span>
      {offer && (
        <button type="button" onClick={() => run?.()}>
          {offer}
        </button>
      )}
    </div>
  );
}

function Unreadable() {
  const fault = useModel(({ diagnostics }) => diagnostics.find(({ severity }) => severity === "error"));
  const hasDiagram = useShown(({ sheet }) => sheet !== null);
  const at: [number, number] = [fault?.line ?? 1, fault?.column ?? 1];
  const { file = null, line = null, message = "" } = fault ?? {};
  return (
    <Note offer={file ? "Show where" : undefined} run={() => file && reveal({ file, from: at, to: at })}>
      <b className="is-error">
        {hasDiagram ? "The diagram waits until the XML can be read." : "The XML cannot be read."}
      </b>{" "}
      {line !== null && `Line ${line}: `}
      {message}
    </Note>
  );
}

const MAKERS = {
  count: "This is part of an array. A change applies to all of it.",
  for: "A <for> makes this block. A change applies to all that it makes.",
  if: "An <if> keeps this block only while its test holds.",
};

function Advice() {
  const sheet = useShown((shown) => shown.sheet);
  const { blocks, wires } = useView(({ selection }) => selection);
  const draft = useWiring((wiring) => wiring.draft);
  if (!sheet) return null;
  const isMachine = sheet.kind === "machine";
  if (draft && isMachine)
    return (
      <Note offer="Cancel" run={cancelWire}>
        A transition {draft.isInput ? "to" : "from"} <b>{draft.end.block}</b>: choose a state.
      </Note>
    );
  if (draft)
    return (
      <Note offer="Cancel" run={cancelWire}>
        Wiring {draft.isInput ? "to" : "from"} <b>{spell(draft.end)}</b>: choose a block, or a port that is lit.
      </Note>
    );
  if (sheet.built_in_text !== null)
    return (
      <Note offer="Make my own copy" run={ownShownGalaxy}>
        <b>{sheet.name}</b> is built in, and cannot be changed.
      </Note>
    );
  const block = blocks.length === 1 ? sheet.blocks.find(({ name }) => name === blocks[0]) : undefined;
  const wire = wires.length === 1 ? sheet.wires.find(({ id, is_shared }) => id === wires[0] && is_shared) : undefined;
  const made = block?.made_by ? block : wire;
  if (made)
    return (
      <Note offer="Show the XML" run={() => reveal(made.source)}>
        {block?.made_by ? MAKERS[block.made_by] : "One line of the XML lays this wire and others."}
      </Note>
    );
  if (sheet.path === "" && sheet.kind !== "universe")
    return (
      <Note offer="Put it in a model" run={() => wrapInUniverse(sheet)}>
        A {sheet.kind} runs as a block of some model.
      </Note>
    );
  const isJoined = ({ name }: SheetBlock) => sheet.wires.some(({ from, to }) => [from.block, to.block].includes(name));
  if (isMachine)
    return block && !isJoined(block) && <Note>For a transition, drag from the dot on a state’s right to a state.</Note>;
  const needsWires = sheet.blocks.length > 1 && sheet.wires.length === 0;
  return needsWires && <Note>To draw a wire, drag from the dot on a block’s right to the next block.</Note>;
}

function Trial() {
  const sets = useAnswers((answers) => answers.sets);
  const isReshaped = useTried((tried) => tried.isReshaped);
  return (
    sets.length > 0 && (
      <Note offer="Keep in the model" run={keepOverrides}>
        Trying <b>{sets.join(", ")}</b>
        {isReshaped && ", which makes other blocks or wires than these."}
      </Note>
    )
  );
}

function Legend() {
  const bands = useModel(({ vocabulary }) => vocabulary?.load_bands);
  const remark = useAnswers(({ isStale, results }) =>
    isStale ? ", out of date" : results?.run.partial ? " so far" : "",
  );
  const { loads, shares } = useLoads();
  if (shares.size > 0) return <div className="canvas-legend">Shares of the time{remark}</div>;
  if (loads.size === 0) return null;
  return (
    <div className="canvas-legend" role="group" aria-label="Legend">
      <span>Utilization{remark}</span>
      {bands?.map(({ label, fill }) => (
        <span key={label}>
          <i style={{ background: fill }} />
          {label}
        </span>
      ))}
    </div>
  );
}

export function Notes() {
  const isUnreadable = useModel(({ standing }) => standing === "unreadable");
  const isLayingOut = useShown((shown) => shown.isLayingOut);
  const isReading = useModel(({ outline, standing }) => !outline && standing === "behind");
  const isEmpty = useShown(({ sheet }) => sheet?.blocks.length === 0);
  const isMachine = useShown(({ scene }) => scene.isMachine);
  return (
    <>
      {isEmpty && !isUnreadable && isMachine && (
        <div className="canvas-empty">
          <b>Double-click here to add a state.</b>
        </div>
      )}
      {isEmpty && !isUnreadable && !isMachine && (
        <div className="canvas-empty">
          <b>Drag a block here from the palette, or click one.</b>
          <span>A first queue takes three: one that sends jobs, one that serves them, and one where they end.</span>
        </div>
      )}
      {isReading && <div className="canvas-empty canvas-waiting">Reading the model…</div>}
      {isLayingOut && <div className="canvas-empty canvas-waiting">Laying out the diagram…</div>}
      <div className="canvas-foot">
        {isUnreadable ? <Unreadable /> : <Advice />}
        <Trial />
        <Legend />
      </div>
    </>
  );
}
