// Commands: each is registered once, and is then both a shortcut and a line in the list of commands.
import { useEffect, useLayoutEffect, useRef } from "react";
import { create } from "zustand";
import { belongsToTarget, matchesKeys } from "./keys";

export interface Action {
  id: string;
  label: string;
  /** Such as "Mod+Shift+Z", "Delete" or "?"; Mod is Ctrl, or Cmd on a Mac. Of several, the first is shown. */
  keys?: string | readonly string[];
  run: () => unknown;
  enabled?: boolean;
  /** It gets its key only if no other command wants that. */
  yields?: boolean;
}

export const useActions = create<{ actions: readonly Action[] }>(() => ({ actions: [] }));

/** Offers a command while the component is mounted. Keys that a field, a menu or a dialog needs stay theirs. */
export function useAction({ id, label, keys = [], run, enabled = true, yields = false }: Action): void {
  const latest = useRef(run);
  useLayoutEffect(() => void (latest.current = run));
  const spelt = [keys].flat().join("\n");
  useEffect(() => {
    const action = { id, label, keys: spelt ? spelt.split("\n") : [], enabled, yields, run: () => latest.current() };
    useActions.setState(({ actions }) => ({ actions: [...actions, action] }));
    return () => useActions.setState(({ actions }) => ({ actions: actions.filter((other) => other !== action) }));
  }, [id, label, spelt, enabled, yields]);
}

export function runAction(id: string): void {
  const { actions } = useActions.getState();
  actions.find((action) => action.id === id && action.enabled)?.run();
}

window.addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.isComposing || belongsToTarget(event)) return;
  const wanting = useActions
    .getState()
    .actions.filter(({ enabled, keys = [] }) => enabled && [keys].flat().some((one) => matchesKeys(event, one)));
  const action = wanting.find(({ yields }) => !yields) ?? wanting[0];
  if (!action) return;
  event.preventDefault();
  action.run();
});
