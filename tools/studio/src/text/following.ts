// The text follows the selection on the canvas, and the selection follows the cursor.
import type { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { create } from "zustand";
import type { Sheet, Span } from "../engine/outline";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { currentPath, enter, leaveTo, select, type Selection, useView } from "../state/view";
import { offsetOf, placeOf, spanHolds } from "./bytes";
import { unfolding } from "./folding";
import { changedMarks, selectedMarks } from "./marks";
import { isSheet, tagAt, tagsAround } from "./tags";

interface Shown {
  /** The tab; null for the sheet's own file. */
  file: string | null;
  /** What its editor has yet to scroll to. It waits while the text is hidden. */
  wanted: { span: Span; takesCursor: boolean } | null;
}

export const useShown = create<Shown>(() => ({ file: null, wanted: null }));

/** An outline's places hold only for the text that it was made from. */
function currentSheet(): Sheet | null {
  const { outline, standing } = useModel.getState();
  return standing === "current" && outline?.sheet.path === currentPath() ? outline.sheet : null;
}

function sourcesOf(sheet: Sheet, selection: Selection): Span[] {
  const [blocks, wires] = [new Set(selection.blocks), new Set(selection.wires)];
  return [...sheet.blocks.filter(({ name }) => blocks.has(name)), ...sheet.wires.filter(({ id }) => wires.has(id))].map(
    ({ source }) => source,
  );
}

const show = (span: Span, takesCursor = false) => useShown.setState({ file: span.file, wanted: { span, takesCursor } });

let owed: "sheet" | "selection" | null = null;

function showWhatIsOwed(): void {
  const sheet = currentSheet();
  if (!sheet || !owed) return;
  const [source] = sourcesOf(sheet, useView.getState().selection);
  if (source) show(source);
  else if (owed === "sheet") show({ ...sheet.source, to: sheet.source.from });
  owed = null;
}

useProject.subscribe((now, before) => now.id !== before.id && useShown.setState({ file: null, wanted: null }));
useModel.subscribe(showWhatIsOwed);
useView.subscribe((now, before) => {
  if (now.trail !== before.trail && now.trail.at(-1) !== before.trail.at(-1)) owed = "sheet";
  else if (now.selection !== before.selection && now.selectedIn !== "text") owed ??= "selection";
  showWhatIsOwed();
  if (now.revealed && now.revealed !== before.revealed) show(now.revealed.span, true);
});

function selectAtCursor(sheet: Sheet, file: string, { doc, selection }: EditorState): void {
  const { from, to, empty } = selection.main;
  const at = (offset: number): Selection => {
    const place = placeOf(doc, offset);
    const last = placeOf(doc, Math.max(offset, to - 1));
    const isTouched = ({ source }: { source: Span }) =>
      spanHolds(source, file, place) ||
      (!empty && source.file === file && spanHolds({ file, from: place, to: last }, file, source.from));
    return {
      blocks: sheet.blocks.filter(isTouched).map(({ name }) => name),
      wires: sheet.wires.filter(isTouched).map(({ id }) => id),
    };
  };
  const here = at(from);
  // A click beyond the end of a line puts the cursor just after its element.
  const found = here.blocks.length || here.wires.length || !from || !empty ? here : at(from - 1);
  if (JSON.stringify(found) !== JSON.stringify(useView.getState().selection)) select(found, "text");
}

/** Takes one step towards the universe or galaxy that holds the block or wire at the cursor. False if there is none. */
function stepTowardsCursor(sheet: Sheet, state: EditorState): boolean {
  const { head } = state.selection.main;
  const tag = tagAt(state, head) ?? tagAt(state, Math.max(0, head - 1));
  const around =
    tag && /^(star|resource|connect|state|on)$/.test(tag.name) ? tagsAround(state, tag.from).find(isSheet) : undefined;
  const galaxy = around?.name !== "universe" ? around?.attributes.get("name") : undefined;
  if (!around || (around.name === sheet.kind && (galaxy ?? sheet.name) === sheet.name)) return false;
  const path = sheet.blocks.find((block) => block.class === galaxy)?.paths[0];
  if (path === undefined && sheet.path === "") return false;
  if (path === undefined) leaveTo(useView.getState().trail.length - 1);
  else enter(path);
  owed = null;
  return true;
}

/** Gives what to call when the user has moved the cursor or typed, and what ends the following. */
export function follow(view: EditorView, file: string): { onCursor: (isClick: boolean) => void; stop: () => void } {
  // Only a click changes the level: the canvas is not to jump while the arrow keys pass through a galaxy.
  let move: "click" | "key" | null = null;
  const rangeOf = ({ from, to }: Span) => ({ from: offsetOf(view.state.doc, from), to: offsetOf(view.state.doc, to) });

  function followSelection(): void {
    const sheet = currentSheet();
    if (!sheet) return;
    const last = move;
    move = null;
    if (last === "click" && stepTowardsCursor(sheet, view.state)) return void (move = last);
    if (last) selectAtCursor(sheet, file, view.state);
    const sources = sourcesOf(sheet, useView.getState().selection).filter((source) => source.file === file);
    const distinct = new Map(sources.map((source) => [String(source.from), source]));
    view.dispatch({ effects: selectedMarks.set.of([...distinct.values()].map(rangeOf)) });
  }

  function scrollToWanted(): void {
    const { wanted } = useShown.getState();
    if (wanted?.span.file !== file || !view.dom.clientHeight) return;
    useShown.setState({ wanted: null });
    const { from, to } = rangeOf(wanted.span);
    const { top, bottom } = view.lineBlockAt(from);
    const { scrollTop, clientHeight } = view.scrollDOM;
    const y = top >= scrollTop && bottom <= scrollTop + clientHeight ? "nearest" : "center";
    view.dispatch({ effects: [...unfolding(view.state, from, from), EditorView.scrollIntoView(from, { y })] });
    if (!wanted.takesCursor) return;
    view.dispatch({ selection: { anchor: from }, effects: changedMarks.set.of([{ from, to }]) });
    view.focus();
  }

  const resizing = new ResizeObserver(() => {
    // The list of problems grows as one types, and must not cover the line.
    if (view.hasFocus) view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main.head) });
    scrollToWanted();
  });
  resizing.observe(view.dom);
  const stops = [
    () => resizing.disconnect(),
    useModel.subscribe(followSelection),
    useShown.subscribe(scrollToWanted),
    useView.subscribe((now, before) => {
      if (now.selection === before.selection) return;
      move = null;
      followSelection();
    }),
  ];
  followSelection();
  return {
    onCursor(isClick) {
      move = isClick ? "click" : "key";
      followSelection();
    },
    stop: () => stops.forEach((stop) => stop()),
  };
}
