// Has the engine turn universes and galaxies that are not UTF-8 into text, so that they can be edited.
import { request } from "../engine/client";
import type { Edited } from "../engine/outline";
import type { FileContent, Files } from "../engine/request";
import { notify } from "../state/notices";
import { kindOf } from "./kinds";

async function editable(name: string, content: FileContent): Promise<FileContent> {
  if (typeof content === "string" || !["universe", "galaxy"].includes(kindOf(name, content))) return content;
  const { result } = await request<Edited>({ command: "edit", arguments: [name], files: { [name]: content } });
  const [text] = Object.values(result?.texts ?? {});
  if (text === undefined) notify(`${name} is not text in UTF-8, UTF-16 or Windows-1252.`, "error");
  else notify(`${name} was not UTF-8. It is edited and saved as UTF-8.`);
  return text ?? content;
}

export async function withEditableModels(files: Files): Promise<Files> {
  const all = Object.entries(files).map(async ([name, content]) => [name, await editable(name, content)] as const);
  return Object.fromEntries(await Promise.all(all));
}
