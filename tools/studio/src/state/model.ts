// What the engine makes of the files, kept up with them; and edits, which the engine carries out on the text.
import { create } from "zustand";
import { request } from "../engine/client";
import type { ClassInfo, Edit, Edited, Outline, Vocabulary } from "../engine/outline";
import type { Diagnostic, Files } from "../engine/request";
import { notify } from "./notices";
import { useProject, writeFiles, type Project } from "./project";
import { currentPath, leaveTo, useView } from "./view";
import { whileOpen } from "./whileOpen";

interface Model {
  vocabulary: Vocabulary | null;
  /** The last that could be made, so that the canvas stays while the text is half typed. */
  outline: Outline | null;
  /** The model's own classes and the built-in ones, by name. */
  classes: ReadonlyMap<string, ClassInfo>;
  diagnostics: Diagnostic[];
  /** "behind" while the engine reads newer text; "unreadable" if the text gives no outline. */
  standing: "current" | "behind" | "unreadable";
}

export const useModel = create<Model>(() => ({
  vocabulary: null,
  outline: null,
  classes: new Map(),
  diagnostics: [],
  standing: "behind",
}));

const vocabulary = request<Vocabulary>({ command: "outline" }).then(({ result }) => result);
void vocabulary.then((known) => useModel.setState({ vocabulary: known }));

const askOutline = ({ files, main }: Project, path: string) =>
  request<Outline>({ command: "outline", arguments: [main], options: { block: path || null }, files }, whileOpen());

let isReading = false;

async function follow(): Promise<void> {
  useModel.setState({ standing: "behind" });
  const { files, main, id } = useProject.getState();
  if (isReading || id === null) return;
  isReading = true;
  const path = currentPath();
  const { signal } = whileOpen();
  const { result, diagnostics } = await askOutline({ files, main }, path);
  const builtIn = (await vocabulary)?.classes ?? [];
  isReading = false;
  const now = useProject.getState();
  if (signal.aborted || now.files !== files || now.main !== main || currentPath() !== path) return follow();
  if (!result && diagnostics.some(({ option }) => option === "block"))
    return leaveTo(useView.getState().trail.length - 1);
  if (!result) return useModel.setState({ diagnostics, standing: "unreadable" });
  const classes = new Map([...builtIn, ...result.classes].map((known) => [known.name, known]));
  useModel.setState({ outline: result, classes, diagnostics, standing: "current" });
}

useProject.subscribe((now, before) => {
  if (now.id !== before.id) useModel.setState({ outline: null, diagnostics: [] });
  if (now.id !== before.id || now.files !== before.files || now.main !== before.main) void follow();
});
useView.subscribe((now, before) => now.trail !== before.trail && void follow());

function askEdit(edits: Edit[], path: string) {
  const { files, main } = useProject.getState();
  const options = { block: path || null, do: edits.map((one) => JSON.stringify(one)) };
  return request<Edited>({ command: "edit", arguments: [main], options, files });
}

function refuse(diagnostics: Diagnostic[]): void {
  notify(diagnostics.find(({ severity }) => severity === "error")?.message ?? "That cannot be done.", "error");
}

async function carryOut(edits: Edit[], path: string, gesture: string | null): Promise<Edited | null> {
  const { files, id } = useProject.getState();
  const { result, diagnostics } = await askEdit(edits, path);
  if (useProject.getState().id !== id) return null;
  if (useProject.getState().files !== files) return carryOut(edits, path, gesture);
  if (result) writeFiles(result.texts, gesture);
  else refuse(diagnostics);
  return result;
}

export interface AskedEdit {
  edits: Edit[];
  path: string;
}

/** The edits that are not in the text yet, oldest first. */
export const useUnfinished = create<{ asked: readonly AskedEdit[] }>(() => ({ asked: [] }));

let lastEdit: Promise<unknown> = Promise.resolve();

/** Edits a sheet, by default the current one, as one step of undo. If the engine refuses, the user is told why. */
export function edit(
  edits: Edit[],
  { gesture = null as string | null, path = currentPath() } = {},
): Promise<Edited | null> {
  const one = { edits, path };
  useUnfinished.setState(({ asked }) => ({ asked: [...asked, one] }));
  const done = lastEdit
    .then(() => carryOut(edits, path, gesture))
    .finally(() => useUnfinished.setState(({ asked }) => ({ asked: asked.filter((other) => other !== one) })));
  lastEdit = done;
  return done;
}

export const editsDone = (): Promise<unknown> => lastEdit;

/** Resolves once the edits under way are in the text, and the engine has read that. */
export async function settled(): Promise<void> {
  await lastEdit;
  if (useModel.getState().standing !== "behind") return;
  await new Promise<void>((resolve) => {
    const stop = useModel.subscribe(({ standing }) => standing !== "behind" && (stop(), resolve()));
  });
}

/** What edits would give, without changing the files. If the engine refuses, the user is told why. */
export async function tryEdits(
  edits: Edit[],
  path: string,
): Promise<{ edited: Edited; files: Files; outline: Outline | null } | null> {
  const { files, main } = useProject.getState();
  const { result: edited, diagnostics } = await askEdit(edits, path);
  if (!edited) return (refuse(diagnostics), null);
  const changed = { ...files, ...edited.texts };
  const outline = edited.added.length > 0 ? (await askOutline({ files: changed, main }, path)).result : null;
  return { edited, files: changed, outline };
}
