// The diagram's editor. React Flow pans, zooms, selects and drags; the scene says what there is to show.
import { ReactFlow, ReactFlowProvider, SelectionMode, useStore, useStoreApi, ViewportPortal } from "@xyflow/react";
import "@xyflow/react/dist/base.css";
import { useCallback, useEffect, useMemo, useRef, useState, type MouseEvent, type ReactNode } from "react";
import { Jobs } from "../playback/Jobs";
import { PlaybackBar } from "../playback/PlaybackBar";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { select, useView } from "../state/view";
import { useAction } from "../ui/actions";
import { Badges } from "./Badges";
import { BlockNode, type BlockNodeType } from "./BlockNode";
import { listenForPaste } from "./clipboard";
import { add, landingPlace, open, useRenaming } from "./commands";
import { useIsBusy, useIsEditable } from "./commit";
import { GRID } from "./drawing/plane";
import { handleKey } from "./keyboard";
import { NameField } from "./NameField";
import { applyChanges, keepSelected, useNodes } from "./nodes";
import { Notes } from "./Notes";
import { Ties } from "./Ties";
import { Toolbars } from "./Toolbars";
import { useShown } from "./shown";
import { useFraming } from "./useFraming";
import { focusCanvas, pointOf, ZOOM } from "./viewport";
import { Wires, WireTools } from "./Wires";
import { cancelWire, useWiring } from "./wiring";
import "./Canvas.css";

const FIXED = {
  nodeTypes: { block: BlockNode },
  nodeOrigin: [0.5, 0.5] as [number, number],
  snapToGrid: true,
  snapGrid: [GRID, GRID] as [number, number],
  minZoom: ZOOM.least,
  maxZoom: ZOOM.most,
  panOnScroll: true,
  zoomOnDoubleClick: false,
  selectionOnDrag: true,
  selectionMode: SelectionMode.Partial,
  selectionKeyCode: null,
  multiSelectionKeyCode: ["Shift", "Control", "Meta"],
  deleteKeyCode: null,
  nodeDragThreshold: 3,
  nodeClickDistance: 4,
  nodesConnectable: false,
  proOptions: { hideAttribution: true },
  ariaLabelConfig: {
    "node.a11yDescription.default": "Space selects, the arrows move, W starts a wire, and Enter goes into a galaxy.",
    "node.a11yDescription.keyboardDisabled":
      "Space selects, the arrows move, W starts a wire, and Enter goes into a galaxy.",
  },
};
const MIDDLE_BUTTON = [1];
/** Below this zoom the small words cannot be read, and are not worth painting. */
const FAR = 0.35;

// React Flow hands these to every node, so they must not change.
function onNodeDoubleClick({ target }: MouseEvent, { id, data }: BlockNodeType): void {
  const isOnName = target instanceof Element && target.matches(".symbol-name");
  if ((isOnName || !open(id)) && data.isEditable) useRenaming.setState({ block: id });
}
const adds = ({ shiftKey, ctrlKey, metaKey }: MouseEvent) => shiftKey || ctrlKey || metaKey;
const onPaneClick = () => select({}, "canvas");

function Flow({ isEditable, isSelecting }: { isEditable: boolean; isSelecting: boolean }) {
  const store = useStoreApi();
  const nodes = useNodes(isEditable);
  const isUnreadable = useModel(({ standing }) => standing === "unreadable");
  const layers = useMemo(
    () => (
      <ViewportPortal>
        <Ties />
        <Wires isEditable={isEditable} />
        <Jobs />
        {isEditable && <WireTools />}
        {!isUnreadable && <Badges />}
        <NameField />
      </ViewportPortal>
    ),
    [isEditable, isUnreadable],
  );
  // React Flow leaves the others selected when one of several is clicked.
  const onNodeClick = useCallback(
    (event: MouseEvent, { id }: BlockNodeType) => {
      const { blocks, wires } = useView.getState().selection;
      if (!isSelecting && !adds(event) && blocks.length + wires.length > 1) select({ blocks: [id] }, "canvas");
    },
    [isSelecting],
  );
  useEffect(() => store.setState({ multiSelectionActive: isSelecting }), [store, isSelecting]);
  return (
    <ReactFlow
      {...FIXED}
      nodes={nodes}
      nodesDraggable={isEditable}
      panOnDrag={isSelecting ? false : MIDDLE_BUTTON}
      onNodesChange={(changes) => applyChanges(changes, store.getState().multiSelectionActive)}
      onNodeClick={onNodeClick}
      onNodeDoubleClick={onNodeDoubleClick}
      onPaneClick={onPaneClick}
    >
      {layers}
    </ReactFlow>
  );
}

/** A right click is about what it hits, unless that is part of the selection. */
function selectUnder(target: Element): void {
  const block = target.closest(".react-flow__node")?.getAttribute("data-id");
  const wire = target.closest("[data-wire]")?.getAttribute("data-wire");
  const { blocks, wires } = useView.getState().selection;
  if (block && !blocks.includes(block)) select({ blocks: [block] }, "canvas");
  else if (wire && !wires.includes(wire)) select({ wires: [wire] }, "canvas");
}

function Surface() {
  const element = useRef<HTMLDivElement>(null);
  const [menuAt, setMenuAt] = useState<{ clientX: number; clientY: number } | null>(null);
  const [isSelecting, setSelecting] = useState(false);
  const isEditable = useIsEditable();
  const isWiring = useWiring(({ draft }) => draft !== null);
  const states = {
    "is-unreadable": useModel(({ standing }) => standing === "unreadable"),
    "is-stale": useAnswers(({ isStale }) => isStale),
    "is-far": useStore(({ transform }) => transform[2] < FAR),
    "is-wiring": isWiring,
    "is-editable": isEditable,
  };
  useFraming(element);
  useEffect(listenForPaste, []);
  useEffect(() => cancelWire, [isEditable]);
  useAction({ id: "canvas: cancel", label: "Cancel the wire", keys: "Escape", enabled: isWiring, run: cancelWire });
  return (
    <div
      ref={element}
      className={["canvas-surface", ...Object.entries(states).flatMap(([name, holds]) => (holds ? name : []))].join(
        " ",
      )}
      tabIndex={-1}
      onKeyDownCapture={(event) => {
        if (!handleKey(event, isEditable)) return;
        event.preventDefault();
        event.stopPropagation();
      }}
      onPointerDownCapture={(event) => {
        const hits = (selector: string) => event.target instanceof Element && event.target.matches(selector);
        keepSelected(hits(".react-flow__pane") && adds(event));
        if (hits(".react-flow__pane, .grip")) focusCanvas();
      }}
      onPointerUp={() => keepSelected(false)}
      onDoubleClick={(event) => {
        const isOnPane = event.target instanceof Element && event.target.matches(".react-flow__pane");
        if (isOnPane && isEditable && useShown.getState().scene.isMachine)
          void add({ edit: "add_state" }, landingPlace(pointOf(event)));
      }}
      onContextMenu={(event) => {
        const { target, clientX, clientY } = event;
        if (!(target instanceof Element) || !target.closest(".react-flow") || target.matches("input")) return;
        event.preventDefault();
        cancelWire();
        selectUnder(target);
        setMenuAt({ clientX, clientY });
      }}
    >
      <Toolbars {...{ isSelecting, setSelecting, menuAt }} closeMenu={() => setMenuAt(null)} />
      <Flow isEditable={isEditable} isSelecting={isSelecting} />
      <Notes />
    </div>
  );
}

function Frame({ children }: { children: ReactNode }) {
  return (
    <section className="canvas" aria-label="Diagram" aria-busy={useIsBusy()}>
      {children}
    </section>
  );
}

export function Canvas() {
  return (
    <Frame>
      <ReactFlowProvider>
        <Surface />
      </ReactFlowProvider>
      <PlaybackBar />
    </Frame>
  );
}
