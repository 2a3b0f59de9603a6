// Gets files from the user: from a picker or a drop, loose, in folders or zipped.
import type { FileContent, Files } from "../engine/request";
import { withEditableModels } from "./editable";
import { decode } from "./encoding";
import { commonFolder, freeName, isHidden, tidyPath } from "./names";
import { isZip, type RawFile, requireRoom, unzip } from "./zip";

export interface GivenFile {
  name: string;
  file: File;
}

function requireRoomFor(given: GivenFile[]): void {
  const sizes = given.map(({ file }) => file.size);
  requireRoom("That is", sizes);
}

export function pickFiles(what: "files" | "folder"): Promise<GivenFile[]> {
  const input = document.createElement("input");
  Object.assign(input, { type: "file", multiple: true, webkitdirectory: what === "folder", hidden: true });
  // Safari forgets an input that is not in the page.
  document.body.append(input);
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => {
      resolve([...(input.files ?? [])].map((file) => ({ name: file.webkitRelativePath || file.name, file })));
      input.remove();
    };
    input.click();
  });
}

async function* filesUnderEntry(entry: FileSystemEntry): AsyncGenerator<GivenFile> {
  if (isHidden(entry.name)) return;
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return yield { name: entry.fullPath, file };
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await next(); batch.length > 0; batch = await next())
    for (const inner of batch) yield* filesUnderEntry(inner);
}

type Handle = FileSystemFileHandle | { kind: "directory"; name: string; values(): AsyncIterable<Handle> };

async function* filesUnderHandle(handle: Handle, folder = ""): AsyncGenerator<GivenFile> {
  if (isHidden(handle.name)) return;
  if (handle.kind === "file") yield { name: folder + handle.name, file: await handle.getFile() };
  else for await (const inner of handle.values()) yield* filesUnderHandle(inner, `${folder}${handle.name}/`);
}

/** To be called during the event, after which the browser empties the transfer. */
export async function droppedFiles({ items }: DataTransfer): Promise<GivenFile[]> {
  const dropped = [...items].map((item: DataTransferItem & { getAsFileSystemHandle?(): Promise<Handle | null> }) => {
    const entry = item.webkitGetAsEntry();
    // Chromium reads no entries in a page from disk, and the other browsers have no handles.
    return entry?.isDirectory ? { entry, handle: item.getAsFileSystemHandle?.() } : { file: item.getAsFile() };
  });
  const found: GivenFile[] = [];
  for (const { entry, handle, file } of dropped) {
    if (file) found.push({ name: file.name, file });
    if (!entry) continue;
    const folder = await handle;
    for await (const given of folder ? filesUnderHandle(folder) : filesUnderEntry(entry)) {
      found.push(given);
      requireRoomFor(found);
    }
  }
  return found;
}

function withoutCommonFolder(files: RawFile[]): RawFile[] {
  const tidy = files
    .map(({ name, bytes }) => ({ name: tidyPath(name), bytes }))
    .filter(({ name }) => name && !isHidden(name));
  const common = commonFolder(tidy.map(({ name }) => name));
  return tidy.map(({ name, bytes }) => ({ name: name.slice(common.length), bytes }));
}

export async function readFiles(given: GivenFile[]): Promise<Files> {
  const wanted = given.filter(({ name }) => !isHidden(name));
  requireRoomFor(wanted);
  const loose: RawFile[] = [];
  const unpacked: RawFile[] = [];
  for (const { name, file } of wanted) {
    const raw = { name, bytes: new Uint8Array(await file.arrayBuffer()) };
    if (isZip(raw) && !name.includes("/")) unpacked.push(...withoutCommonFolder(unzip(raw)));
    else loose.push(raw);
    requireRoom(
      "That is",
      [...loose, ...unpacked].map(({ bytes }) => bytes.length),
    );
  }
  const decoded = new Map<string, FileContent>();
  for (const { name, bytes } of [...unpacked, ...withoutCommonFolder(loose)])
    decoded.set(
      freeName(name, (taken) => decoded.has(taken)),
      decode(bytes),
    );
  return withEditableModels(Object.fromEntries(decoded));
}
