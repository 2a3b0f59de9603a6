// Keeps <layout> folded, since the canvas writes it, until the user opens it.
import { foldedRanges, foldEffect, unfoldEffect } from "@codemirror/language";
import type { EditorState, StateEffect } from "@codemirror/state";

function layoutsOf(state: EditorState): { from: number; to: number }[] {
  return [...state.doc.toString().matchAll(/(<layout\b[^<>]*(?<!\/)>)([^]*?)<\/layout>/g)]
    .map(({ index, 1: opening = "", 2: content = "" }) => ({
      from: index + opening.length,
      to: index + opening.length + content.length,
    }))
    .filter(({ from, to }) => from < to);
}

export function unfolding(state: EditorState, from: number, to: number): StateEffect<unknown>[] {
  const effects: StateEffect<unknown>[] = [];
  foldedRanges(state).between(from, to, (start, end) => void effects.push(unfoldEffect.of({ from: start, to: end })));
  return effects;
}

export const hasOpenLayout = (state: EditorState): boolean =>
  layoutsOf(state).some(({ from, to }) => unfolding(state, from, to).length === 0);

/** An earlier fold goes, since lines that were added at its edge lie outside it. */
export const foldingLayouts = (state: EditorState): StateEffect<unknown>[] =>
  layoutsOf(state).flatMap((range) => [...unfolding(state, range.from, range.to), foldEffect.of(range)]);
