// The names of a model's files, which are paths with "/".
import type { Files } from "../engine/request";

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);
export const baseOf = (path: string): string => path.slice(folderOf(path).length);
export const stemOf = (path: string): string => baseOf(path).replace(/(?<=.)\.[^.]*$/, "");

/** `name` as seen from the folder that holds `file`. */
export function pathBeside(file: string, name: string): string {
  const parts: string[] = [];
  for (const part of (folderOf(file) + name).split("/"))
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  return parts.join("/");
}

export function commonFolder(paths: readonly string[]): string {
  let common = folderOf(paths[0] ?? "");
  while (!paths.every((path) => path.startsWith(common))) common = folderOf(common.slice(0, -1));
  return common;
}

/** With no way out of the model's folder, so that a zip of it is harmless to unpack. */
export function tidyPath(path: string): string {
  const parts = path.replace(/\p{Cc}/gu, "").split(/[\\/]/);
  return parts.filter((part) => !/^(\.{0,2}|[a-z]:)$/i.test(part)).join("/");
}

export const isHidden = (path: string): boolean => /(^|\/)(\.[^./]|__MACOSX\/|Thumbs\.db$|desktop\.ini$)/.test(path);

export function freeName(path: string, isTaken: (name: string) => boolean): string {
  const stem = folderOf(path) + stemOf(path);
  let name = path;
  for (let number = 2; isTaken(name); number++) name = `${stem}-${number}${path.slice(stem.length)}`;
  return name;
}

/** Why a file cannot have that name, or null. */
export function faultOfName(name: string, files: Files, present?: string): string | null {
  if (name === "") return "A file needs a name.";
  if (tidyPath(name) !== name || /[<>:"|?*]/.test(name) || isHidden(name))
    return 'A name cannot start with a dot or a slash, or hold any of \\ < > : " | ? *';
  // Windows and macOS would unpack both to one file.
  const twin = Object.keys(files).find((other) => other !== present && other.toLowerCase() === name.toLowerCase());
  return twin === undefined ? null : `The model already has a file ${twin}.`;
}
