// Where the user is in the model, and what is selected there.
import { create } from "zustand";
import type { Span } from "../engine/outline";
import { useProject } from "./project";

export interface Selection {
  /** Names and ids in the current sheet. */
  blocks: string[];
  wires: string[];
  /** The paths that are meant, where those are only some of a stack's, as on a map. */
  members?: string[];
}

interface View {
  /** The galaxies that have been entered, as paths from the universe; the last is shown. */
  trail: string[];
  selection: Selection;
  /** Who selected, so that the others follow. */
  selectedIn: "canvas" | "text" | "elsewhere";
  /** What the text was last asked to show. */
  revealed: { span: Span } | null;
}

const NOTHING: Selection = { blocks: [], wires: [] };
const START: View = { trail: [], selection: NOTHING, selectedIn: "elsewhere", revealed: null };

export const useView = create<View>(() => START);
useProject.subscribe((now, before) => now.id !== before.id && useView.setState(START));

export const currentPath = (): string => useView.getState().trail.at(-1) ?? "";

export function select(selection: Partial<Selection>, selectedIn: View["selectedIn"] = "elsewhere"): void {
  useView.setState({ selection: { ...NOTHING, ...selection }, selectedIn });
}

/** Those of a selected block's paths that are meant. */
export const meantOf = (paths: string[], { members }: Selection): string[] =>
  members ? paths.filter((path) => members.includes(path)) : paths;

export function enter(path: string): void {
  useView.setState(({ trail }) => ({ trail: [...trail, path], selection: NOTHING }));
}

/** 0 is the universe. */
export function leaveTo(depth: number): void {
  useView.setState(({ trail }) => ({ trail: trail.slice(0, depth), selection: NOTHING }));
}

export function reveal(span: Span): void {
  useView.setState({ revealed: { span } });
}
