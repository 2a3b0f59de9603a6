// Hands the user the model's files, byte for byte.
import { type Project, useProject } from "../state/project";
import { download } from "../ui/download";
import { encode } from "./encoding";
import { baseOf, stemOf } from "./names";
import { zip } from "./zip";

export function saveFile(name: string, { files }: Project = useProject.getState()): void {
  // With a type of text, a browser may add an extension.
  download(baseOf(name), new Blob([encode(files[name] ?? "")], { type: "application/octet-stream" }));
}

export function saveProject(project: Project = useProject.getState()): void {
  const files = Object.entries(project.files);
  if (files.length === 1) return saveFile(project.main, project);
  download(`${stemOf(project.main)}.zip`, zip(files.map(([name, content]) => ({ name, bytes: encode(content) }))));
}
