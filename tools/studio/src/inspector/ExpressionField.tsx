// A field for one expression, with completion.
import { closeBrackets, closeBracketsKeymap, type CompletionContext } from "@codemirror/autocomplete";
import { selectAll, standardKeymap } from "@codemirror/commands";
import { Annotation, Compartment, EditorState } from "@codemirror/state";
import { EditorView, keymap, placeholder as showPlaceholder } from "@codemirror/view";
import { createContext, useContext, useLayoutEffect, useRef } from "react";
import type { ParamInfo } from "../engine/outline";
import { undo } from "../state/project";
import { editing } from "../text/editing";
import { completeValue, type ValuePlace } from "../text/valueCompletion";
import { runAction } from "../ui/actions";
import { matchesKeys } from "../ui/keys";
import type { FieldDraft } from "./useDraft";

/** What holds for all the fields of the panel. */
export const FieldContext = createContext<Omit<ValuePlace, "param"> & { isReadOnly: boolean }>({
  names: [],
  isReadOnly: false,
});

interface Props {
  label: string;
  draft: Omit<FieldDraft, "replace">;
  placeholder?: string;
  param?: ParamInfo;
  isFaulty?: boolean;
  takesFocus?: boolean;
}

const fromModel = Annotation.define<true>();
const changeable = new Compartment();

/** An attribute's line ends count as spaces. */
const oneLine = [
  EditorView.clipboardInputFilter.of((text) => text.trim().replace(/\s*[\r\n]\s*/g, " ")),
  EditorState.transactionFilter.of((change) =>
    change.isUserEvent("input") && change.newDoc.lines > change.startState.doc.lines ? [] : change,
  ),
];

export function ExpressionField({ label, draft, placeholder = "", param, isFaulty = false, takesFocus }: Props) {
  const { names, blocks, isReadOnly } = useContext(FieldContext);
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const latest = useRef({ draft, param, names, blocks, takesFocus });
  useLayoutEffect(() => void (latest.current = { draft, param, names, blocks, takesFocus }));

  useLayoutEffect(() => {
    const complete = (context: CompletionContext) =>
      completeValue(context, context.state.sliceDoc(0, context.pos), latest.current);
    const finish = () => latest.current.draft.finish();
    // What has been typed but not yet applied is the first thing to take back, and belongs in a run.
    const afterSettling = (step: () => void) => () => (void latest.current.draft.settle().then(step), true);
    const view = new EditorView({
      doc: latest.current.draft.text,
      parent: parent.current ?? undefined,
      extensions: [
        editing(complete),
        oneLine,
        closeBrackets(),
        keymap.of([
          // "Mod-z" would also take Mod+Shift+Z under Caps Lock.
          { any: (_, event) => matchesKeys(event, "Mod+Z") && afterSettling(undo)() },
          { key: "Mod-Enter", run: afterSettling(() => runAction("run")) },
          { key: "Enter", run: () => (finish(), true) },
          ...closeBracketsKeymap,
          ...standardKeymap,
        ]),
        changeable.of([]),
        EditorView.domEventObservers({
          blur: finish,
          // As in any other field, Tab arrives with all of it selected.
          focus: ({ relatedTarget }, self) => void (relatedTarget && !self.dom.matches(":active") && selectAll(self)),
        }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((one) => one.annotation(fromModel)))
            latest.current.draft.type(state.doc.toString());
        }),
      ],
    });
    editor.current = view;
    if (latest.current.takesFocus) view.focus();
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || view.state.doc.toString() === draft.text) return;
    const insert = view.state.toText(draft.text);
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert },
      selection: { anchor: Math.min(view.state.selection.main.head, insert.length) },
      annotations: fromModel.of(true),
    });
  }, [draft.text]);

  useLayoutEffect(() => {
    const attributes = { "aria-label": label, "aria-invalid": String(isFaulty), "aria-multiline": "false" };
    editor.current?.dispatch({
      effects: changeable.reconfigure([
        EditorView.contentAttributes.of(attributes),
        placeholder ? showPlaceholder(placeholder) : [],
        EditorState.readOnly.of(isReadOnly),
      ]),
    });
  }, [label, placeholder, isFaulty, isReadOnly]);

  return <div className={`field ${isFaulty ? "faulty" : ""}`} ref={parent} />;
}
