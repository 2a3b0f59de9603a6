// A field's text while it is ahead of the model's.
import { useEffect, useLayoutEffect, useRef, useState } from "react";
import { newGesture } from "../text/editing";

const PAUSE_MS = 300;

export interface FieldDraft {
  text: string;
  /** For each key. */
  type: (text: string) => void;
  /** Applies what has been typed, now. */
  settle: () => Promise<unknown>;
  /** The same, and what is typed next is another step of undo. */
  finish: () => void;
  /** A step of its own, such as a choice from a list. */
  replace: (text: string) => void;
}

/**
 * `apply` resolves once `value` shows the change. An empty text, and with `waits` any text, is applied only when the
 * field is finished: half a name is no name.
 */
export function useDraft(
  value: string,
  apply: (text: string, gesture: string) => Promise<unknown>,
  waits = false,
): FieldDraft {
  const [draft, setDraft] = useState<string | null>(null);
  const latest = useRef({ apply, waits });
  useLayoutEffect(() => void (latest.current = { apply, waits }));

  const [actions] = useState(() => {
    let [gesture, keys, timer] = [newGesture(), 0, 0];
    let unapplied: string | null = null;
    let applying: Promise<unknown> = Promise.resolve();
    function settle() {
      clearTimeout(timer);
      const [text, keysThen] = [unapplied, keys];
      unapplied = null;
      if (text !== null) applying = latest.current.apply(text, gesture).then(() => keys === keysThen && setDraft(null));
      return applying;
    }
    function type(text: string) {
      keys++;
      setDraft((unapplied = text));
      clearTimeout(timer);
      if (text.trim() && !latest.current.waits) timer = setTimeout(settle, PAUSE_MS);
    }
    function finish() {
      void settle();
      gesture = newGesture();
    }
    function replace(text: string) {
      finish();
      type(text);
      finish();
    }
    return { type, settle, finish, replace };
  });
  useEffect(() => {
    window.addEventListener("pagehide", actions.finish);
    return () => {
      window.removeEventListener("pagehide", actions.finish);
      actions.finish();
    };
  }, [actions]);
  return { text: draft ?? value, ...actions };
}
