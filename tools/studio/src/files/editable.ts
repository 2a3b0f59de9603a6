// Has the engine turn universes and galaxies that are not UTF-8 into text, so that they can be edited.
import { request } from "../engine/client";
import type { Edit, Edited } from "../engine/outline";
import type { FileContent, Files } from "../engine/request";
import { notify } from "../state/notices";
import { newId } from "../state/project";
import { kindOf } from "./kinds";

async function editable(name: string, content: FileContent): Promise<FileContent> {
  if (typeof content === "string" || !["universe", "galaxy"].includes(kindOf(name, content))) return content;
  // `edit` gives the text only of a file that it has touched, so these two edits cancel out.
  const unused = `unused_${newId().replaceAll("-", "_")}`;
  const edits: Edit[] = [{ value: "1" }, null].map((attributes) => ({ edit: "declare", name: unused, attributes }));
  const options = { do: edits.map((edit) => JSON.stringify(edit)) };
  const { result } = await request<Edited>({ command: "edit", arguments: [name], options, files: { [name]: content } });
  const [text] = Object.values(result?.texts ?? {});
  if (text === undefined)
    notify(`${name} is not UTF-8 and has faults. To mend it here, save it as UTF-8 first.`, "error");
  else notify(`${name} was not UTF-8. It is edited and saved as UTF-8.`);
  return text ?? content;
}

export async function withEditableModels(files: Files): Promise<Files> {
  const all = Object.entries(files).map(async ([name, content]) => [name, await editable(name, content)] as const);
  return Object.fromEntries(await Promise.all(all));
}
