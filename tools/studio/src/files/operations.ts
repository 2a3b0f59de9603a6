// What can be done to the open model's files. Each is one step of undo.
import { Download, Pencil, Star, Trash2 } from "lucide-react";
import type { Edit, Sheet } from "../engine/outline";
import { BLANK } from "../gallery/catalogue";
import { edit, useModel } from "../state/model";
import { notify } from "../state/notices";
import { changeProject, newId, undo, useProject, writeFiles } from "../state/project";
import { leaveTo, reveal } from "../state/view";
import type { MenuItems } from "../ui/Menu";
import { askText } from "../ui/questions";
import { describe, kindOf } from "./kinds";
import { faultOfName, folderOf, freeName, stemOf } from "./names";
import { saveFile } from "./saving";

export { addFiles } from "./opening";

const show = (file: string): void => reveal({ file, from: [1, 1], to: [1, 1] });

const emptyGalaxy = (name: string): string => `<galaxy name="${name.replaceAll("&", "&amp;")}">
  <input name="in"/>
  <output name="out"/>
</galaxy>
`;

export async function newFile(): Promise<void> {
  const { files, main } = useProject.getState();
  const name = await askText({
    title: "New file",
    label: "Name",
    button: "Create",
    initial: freeName(`${folderOf(main)}part.xml`, (taken) => Object.hasOwn(files, taken)),
    hint: "A name that ends in .xml starts a galaxy: a block of your own. Any other starts an empty file, for data.",
    faultOf: (text) => faultOfName(text, useProject.getState().files),
  });
  if (name === null) return;
  writeFiles({ [name]: name.endsWith(".xml") ? emptyGalaxy(stemOf(name)) : "" });
  show(name);
}

function move(from: string, to: string, gesture: string | null = null): void {
  const { files, main } = useProject.getState();
  const moved = Object.fromEntries(
    Object.entries(files).map(([name, content]) => [name === from ? to : name, content]),
  );
  changeProject({ files: moved, main: main === from ? to : main }, gesture);
}

export async function renameFile(from: string): Promise<void> {
  const to = await askText({
    title: `Rename ${from}`,
    label: "Name",
    button: "Rename",
    initial: from,
    hint: from === useProject.getState().main ? undefined : "Where the model names this file, change the name too.",
    faultOf: (text) => faultOfName(text, useProject.getState().files, from),
  });
  if (to === null || to === from) return;
  move(from, to);
  show(to);
}

export function deleteFile(name: string): void {
  const { files, main } = useProject.getState();
  if (name === main) return void notify("The main file cannot be deleted.", "error");
  const left = Object.fromEntries(Object.entries(files).filter(([other]) => other !== name));
  changeProject({ files: left });
  const run = () =>
    useProject.getState().files === left ? undo() : notify("The model has changed since. Use Undo in the top bar.");
  notify(`Deleted ${name}.`, "info", { label: "Undo", run });
}

export function makeMain(name: string): void {
  leaveTo(0);
  changeProject({ main: name });
}

/** For a galaxy or machine that was opened on its own: a model in which jobs pass through it. */
export async function wrapInUniverse({ name }: Sheet): Promise<void> {
  const { files, main } = useProject.getState();
  const ports = useModel.getState().classes.get(name)?.ports ?? [];
  const [input, output] = [true, false].map((side) => ports.find(({ is_input }) => is_input === side)?.name);
  const end = (block: string, port: string | null = null) => ({ block, port, slot: null });
  const block = ["jobs", "done"].includes(name) ? "part" : name;
  const edits: Edit[] = [{ edit: "add", class: name, name: block, x: 200, y: 0 }];
  if (input)
    edits.push(
      { edit: "add", class: "Source", name: "jobs", x: 0, y: 0 },
      { edit: "connect", from: end("jobs"), to: end(block, input) },
    );
  if (output)
    edits.push(
      { edit: "add", class: "Sink", name: "done", x: 400, y: 0 },
      { edit: "connect", from: end(block, output), to: end("done") },
    );
  const file = freeName(folderOf(main) + BLANK.main, (taken) => Object.hasOwn(files, taken));
  const gesture = newId();
  changeProject({ files: { ...files, [file]: BLANK.files[BLANK.main] ?? "" }, main: file }, gesture);
  await edit(edits, { path: "", gesture });
}

export function fileMenuItems(name: string): MenuItems {
  const { files, main } = useProject.getState();
  const canBeMain = name !== main && kindOf(name, files[name] ?? "") === "universe";
  return [
    { label: "Rename…", icon: Pencil, run: () => renameFile(name) },
    { label: "Make this the main file", icon: Star, run: () => makeMain(name), enabled: canBeMain },
    { label: "Save this file", icon: Download, run: () => saveFile(name) },
    "separator",
    { label: "Delete", icon: Trash2, run: () => deleteFile(name), enabled: name !== main },
  ];
}

/** A main file that is called after its model follows. */
export async function renameModel(): Promise<void> {
  const before = describe(useProject.getState()).name;
  const name = await askText({
    title: "Rename the model",
    label: "Name",
    button: "Rename",
    initial: before,
    faultOf: (text) => (text === "" ? "A model needs a name." : null),
  });
  const gesture = newId();
  if (name === null || !(await edit([{ edit: "set", name: "name", value: name }], { path: "", gesture }))) return;
  const { files, main } = useProject.getState();
  const file = `${folderOf(main)}${name}.xml`;
  if (stemOf(main) === before && !name.includes("/") && faultOfName(file, files) === null) move(main, file, gesture);
}
