// Keeps an editor and one of the project's files the same, in both directions.
import { presentableDiff } from "@codemirror/merge";
import { Annotation, type Extension, Transaction } from "@codemirror/state";
import { EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { useProject, writeFiles } from "../state/project";
import { changeSaved, plainText } from "./bytes";
import { newGesture } from "./editing";
import { foldingLayouts, hasOpenLayout } from "./folding";
import { changedMarks } from "./marks";

/** A longer pause between keys starts another step of undo. */
const BURST_MS = 1500;
const HIGHLIGHT_MS = 1600;
const DIFF_LIMITS = { scanLimit: 5000, timeout: 100 };

const fromProject = Annotation.define<true>();

class FileLink {
  private gesture = "";
  private lastKey = -Infinity;
  private fading?: number;
  private readonly project = useProject.getState().id;
  private readonly unsubscribe = useProject.subscribe(() => this.takeFile());

  constructor(
    private readonly view: EditorView,
    private readonly file: string,
    private saved: string,
  ) {}

  private takeFile(): void {
    const { files, id } = useProject.getState();
    const saved = files[this.file];
    if (id !== this.project || typeof saved !== "string" || saved === this.saved) return;
    this.saved = saved;
    const { view } = this;
    const text = plainText(saved);
    const differences = presentableDiff(view.state.doc.toString(), text, DIFF_LIMITS);
    const keepsLayoutOpen = hasOpenLayout(view.state);
    view.dispatch({
      changes: differences.map(({ fromA, toA, fromB, toB }) => ({
        from: fromA,
        to: toA,
        insert: text.slice(fromB, toB),
      })),
      effects: changedMarks.set.of(differences.map(({ fromB, toB }) => ({ from: fromB, to: toB }))),
      annotations: fromProject.of(true),
      filter: false,
    });
    if (!keepsLayoutOpen) view.dispatch({ effects: foldingLayouts(view.state) });
    clearTimeout(this.fading);
    this.fading = setTimeout(() => view.dispatch({ effects: changedMarks.set.of([]) }), HIGHLIGHT_MS);
  }

  /** Called once the view has been updated, since what follows from a write may update it again. */
  giveFile({ transactions, docChanged }: ViewUpdate): void {
    const before = this.saved;
    for (const transaction of transactions) {
      const isKey =
        ["input.type", "input.complete", "delete"].some((event) => transaction.isUserEvent(event)) ||
        transaction.annotation(Transaction.userEvent) === "input";
      if (transaction.annotation(fromProject) || transaction.isUserEvent("select")) this.lastKey = -Infinity;
      if (transaction.annotation(fromProject) || !transaction.docChanged) continue;
      if (!isKey || performance.now() - this.lastKey > BURST_MS) this.gesture = newGesture();
      this.lastKey = isKey ? performance.now() : -Infinity;
      this.saved = changeSaved(this.saved, transaction.changes);
    }
    if (docChanged && this.saved !== before && useProject.getState().id === this.project)
      writeFiles({ [this.file]: this.saved }, this.gesture);
  }

  destroy(): void {
    this.unsubscribe();
    clearTimeout(this.fading);
  }
}

/** `saved` is the file's content when the editor is made. */
export function fileLink(file: string, saved: string): Extension {
  return ViewPlugin.define((view) => new FileLink(view, file, saved), {
    provide: (plugin) => [
      changedMarks.field,
      EditorView.updateListener.of((update) => update.view.plugin(plugin)?.giveFile(update)),
    ],
  });
}
