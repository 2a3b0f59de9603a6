// Hands the user the model's files, each in the encoding in which it came.
import { notify } from "../state/notices";
import { type Project, useProject } from "../state/project";
import { download } from "../ui/download";
import { canEncode, encode } from "./encoding";
import { baseOf, stemOf } from "./names";
import { zip } from "./zip";

function bytesOf({ files, encodings = {} }: Project, name: string): Uint8Array<ArrayBuffer> {
  const content = files[name] ?? "";
  const encoding = Object.hasOwn(encodings, name) ? encodings[name] : undefined;
  if (!canEncode(content, encoding))
    notify(`${name} now has letters that Windows-1252 lacks, so it is saved as UTF-8.`);
  return encode(content, encoding);
}

export function saveFile(name: string, project: Project = useProject.getState()): void {
  // With a type of text, a browser may add an extension.
  download(baseOf(name), new Blob([bytesOf(project, name)], { type: "application/octet-stream" }));
}

export function saveProject(project: Project = useProject.getState()): void {
  const names = Object.keys(project.files);
  if (names.length === 1) return saveFile(project.main, project);
  download(`${stemOf(project.main)}.zip`, zip(names.map((name) => ({ name, bytes: bytesOf(project, name) }))));
}
