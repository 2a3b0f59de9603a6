// Drawing a wire: by dragging, by tapping one port and then the other, or by keys.
import { create } from "zustand";
import type { Edit, WireEnd } from "../engine/outline";
import { notify } from "../state/notices";
import { reveal, select } from "../state/view";
import { addTransition } from "./commands";
import { commit } from "./commit";
import { pinOf, spell } from "./drawing/scene";
import { isDrag } from "./follow";
import type { Point } from "./geometry";
import { useShown } from "./shown";
import { panAtEdge, pointOf } from "./viewport";

export interface WireDraft {
  /** The end that is fixed. */
  end: WireEnd;
  isInput: boolean;
  /** The wire that is being reconnected. */
  replaces?: string;
}

interface Wiring {
  draft: WireDraft | null;
  pointer: Point | null;
  /** Where it would end now. */
  target: WireEnd | null;
}

const IDLE: Wiring = { draft: null, pointer: null, target: null };

export const useWiring = create<Wiring>(() => IDLE);
let listening: AbortController | null = null;

export function cancelWire(): void {
  listening?.abort();
  useWiring.setState(IDLE);
}

useShown.subscribe((now, before) => now.sheet?.path !== before.sheet?.path && cancelWire());

/** The port that an element is, if it fits; or else the usual one of its block. */
function targetAt(element: Element | null, { end, isInput }: WireDraft): WireEnd | null {
  const block = element?.closest(".react-flow__node");
  const name = block?.getAttribute("data-id") ?? "";
  const pins = useShown.getState().scene.parts.get(name)?.figure.pins ?? [];
  const named = pins[Number(element?.closest("[data-pin]")?.getAttribute("data-pin") ?? -1)];
  // A wire back to its own block is never meant by a slip, but a transition often leads back to its state.
  const isSlip = name === end.block && !useShown.getState().scene.isMachine;
  const usual = isSlip ? undefined : pins.find((pin) => pin.is_main && pin.is_input !== isInput);
  const pin = named && named.is_input !== isInput ? named : usual;
  return pin ? { block: name, port: pin.port, slot: null } : null;
}

function explainMiss(element: Element | null, { end, isInput }: WireDraft): void {
  const name = element?.closest(".react-flow__node")?.getAttribute("data-id");
  if (name && name !== end.block) notify(`${name} has no ${isInput ? "output" : "input"}.`);
}

export function finishWire(element: Element | null): void {
  const { draft } = useWiring.getState();
  const { sheet, scene } = useShown.getState();
  cancelWire();
  if (!draft) return;
  const target = targetAt(element, draft);
  if (!target) return explainMiss(element, draft);
  const [from, to] = draft.isInput ? [target, draft.end] : [draft.end, target];
  if (scene.isMachine) return void addTransition(from.block, to.block, draft.replaces);
  const isAt = (a: WireEnd, b: WireEnd) => a.block === b.block && a.port === b.port;
  const twins = sheet?.wires.filter((wire) => isAt(wire.from, from) && isAt(wire.to, to)) ?? [];
  const replaced = sheet?.wires.find(({ id }) => id === draft.replaces);
  if (replaced && twins.includes(replaced)) return;
  if (twins.length > 0 && !pinOf(scene.parts.get(from.block)?.figure, from.port, false)?.is_bus)
    return void notify(`${spell(from)} is already wired to ${spell(to)}.`);
  if (replaced?.is_shared) {
    const offer = { label: "Show the XML", run: () => reveal(replaced.source) };
    return void notify("One line of the XML lays this wire and others. Change it there.", "info", offer);
  }
  const removal: Edit[] = replaced ? [{ edit: "remove", wires: [replaced.id] }] : [];
  void commit(() => [...removal, { edit: "connect", from, to }], { done: () => replaced && select({}, "canvas") });
}

export function aimWire(element: Element | null, pointer: Point | null): void {
  const { draft, target: old } = useWiring.getState();
  const target = draft && targetAt(element, draft);
  if (draft) useWiring.setState({ pointer, target: old && target && spell(old) === spell(target) ? old : target });
}

/** `press` is the pointer's event, if a pointer began it. */
export function startWire(draft: WireDraft, press?: PointerEvent): void {
  cancelWire();
  useWiring.setState({ draft });
  listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  const under = ({ clientX, clientY }: PointerEvent) => document.elementFromPoint(clientX, clientY);
  let down = press;
  const onMove = (event: PointerEvent) => {
    if (down === press && event.buttons) panAtEdge(event);
    aimWire(under(event), pointOf(event));
  };
  // The first press draws only if it moves. A later one that moves pans the view, and the wire waits.
  const onUp = (event: PointerEvent) => {
    if (down && isDrag(down, event) === (down === press)) finishWire(under(event));
  };
  window.addEventListener("pointerdown", (event) => (down = event), options);
  window.addEventListener("pointermove", onMove, options);
  window.addEventListener("pointerup", onUp, options);
  window.addEventListener("pointercancel", cancelWire, options);
}
