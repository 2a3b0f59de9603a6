// What the text and the panel's fields have in common: their look, and completion. Undo is the project's.
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap, tooltips } from "@codemirror/view";
import { look } from "./look";

let gestures = 0;
export const newGesture = (): string => `typing ${++gestures}`;

let layer: HTMLElement | undefined;
/** Pop-ups stand outside the panes, which would cut them off. */
const popUpLayer = () => (layer ??= document.body.appendChild(document.createElement("div")));

type Completer = (context: CompletionContext) => CompletionResult | null;

/** A word that is complete wants no list, which would only take the next Tab or Enter. */
const unlessComplete =
  (complete: Completer): Completer =>
  (context) => {
    const result = complete(context);
    const typed = result && context.state.sliceDoc(result.from, context.pos);
    return !context.explicit && result?.options.some(({ label, apply }) => label === typed && !apply) ? null : result;
  };

export const editing = (complete: Completer): Extension => [
  look,
  EditorView.lineWrapping,
  tooltips({ parent: popUpLayer() }),
  autocompletion({
    override: [unlessComplete(complete)],
    icons: false,
    activateOnCompletion: ({ type }) => type === "opener",
  }),
  // Tab is taken only while a list of completions is open, so it never traps the keyboard.
  keymap.of([{ key: "Tab", run: acceptCompletion }]),
];
