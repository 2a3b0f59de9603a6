// One file in an editor.
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap } from "@codemirror/commands";
import { autoCloseTags, xmlLanguage } from "@codemirror/lang-xml";
import { foldGutter, foldKeymap, indentOnInput } from "@codemirror/language";
import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { openSearchPanel, search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { type Ref, useEffect, useImperativeHandle, useRef } from "react";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { plainText } from "./bytes";
import { completeModel } from "./completion";
import { editing } from "./editing";
import { fileLink } from "./fileLink";
import { foldingLayouts } from "./folding";
import { follow } from "./following";
import { documentationOnHover } from "./hover";
import { highlighting } from "./look";
import { changedMarks, selectedMarks } from "./marks";
import { fixOf, type Problem, underlined } from "./problems";

export interface EditorHandle {
  find: () => void;
}

interface Props {
  file: string;
  isModel: boolean;
  /** Shown in place of the project's file, and read-only. */
  fixedText: string | null;
  problems: Problem[];
  ref: Ref<EditorHandle>;
}

const forModels: Extension = [
  xmlLanguage,
  xmlLanguage.data.of({ closeBrackets: { brackets: ['"'], before: "/>" } }),
  highlighting,
  autoCloseTags,
  closeBrackets(),
  indentOnInput(),
  foldGutter(),
  documentationOnHover,
];

// Mod-Enter runs the model.
const keys = [
  ...closeBracketsKeymap,
  ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
  ...searchKeymap,
  ...foldKeymap,
  { key: "F8", run: nextDiagnostic },
];

/** Where the user was in each file of the open project, for coming back to its tab. */
const left = new Map<string, { cursor: number; scroll: ReturnType<EditorView["scrollSnapshot"]> }>();
useProject.subscribe((now, before) => now.id !== before.id && left.clear());

function underline(view: EditorView, file: string, problems: Problem[]): void {
  const marked = problems
    .filter((problem) => problem.file === file && problem.line !== null)
    .map((problem) => {
      const fix = fixOf(problem);
      const { severity, message } = problem;
      return {
        ...underlined(view.state.doc, problem),
        severity,
        message,
        actions: fix ? [{ name: fix.label, apply: fix.apply }] : [],
      };
    });
  view.dispatch(setDiagnostics(view.state, marked));
}

export function Editor({ file, isModel, fixedText, problems, ref }: Props) {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  useImperativeHandle(ref, () => ({ find: () => editor.current && openSearchPanel(editor.current) }));

  useEffect(() => {
    const { files, id } = useProject.getState();
    const saved = fixedText ?? files[file];
    if (!parent.current || typeof saved !== "string") return;
    const doc = plainText(saved);
    const view = new EditorView({
      doc,
      parent: parent.current,
      selection: { anchor: Math.min(left.get(file)?.cursor ?? 0, doc.length) },
      scrollTo: left.get(file)?.scroll,
      extensions: [
        editing(isModel ? completeModel : () => null),
        lineNumbers(),
        isModel ? forModels : [],
        highlightSpecialChars(),
        search({ top: true }),
        EditorState.phrases.of({ previous: "back", "match case": "case" }),
        keymap.of(keys),
        selectedMarks.field,
        changedMarks.field,
        fixedText === null ? fileLink(file, saved) : EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ "aria-label": `Text of ${file}` }),
        EditorView.updateListener.of(({ transactions }) => {
          const isByUser = transactions.some((one) =>
            ["select", "input", "delete"].some((event) => one.isUserEvent(event)),
          );
          if (isByUser && isModel) following.onCursor(transactions.some((one) => one.isUserEvent("select.pointer")));
        }),
      ],
    });
    editor.current = view;
    if (isModel) view.dispatch({ effects: foldingLayouts(view.state) });
    const following = follow(view, file);
    return () => {
      if (useProject.getState().id === id)
        left.set(file, { cursor: view.state.selection.main.head, scroll: view.scrollSnapshot() });
      following.stop();
      view.destroy();
      editor.current = null;
    };
  }, [file, isModel, fixedText]);

  // Until the engine has read the new text, the old underlines move along with it.
  useEffect(() => {
    if (editor.current && useModel.getState().standing !== "behind") underline(editor.current, file, problems);
  }, [problems, file, isModel, fixedText]);

  return <div className="text-editor" ref={parent} />;
}
