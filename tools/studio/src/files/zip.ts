// Packs and unpacks zip files.
import { Unzip, UnzipInflate, unzipSync, Zip, ZipDeflate } from "fflate";
import { Refusal } from "./refusal";

export interface RawFile {
  name: string;
  bytes: Uint8Array;
}

const MOST_FILES = 2000;
const MOST_BYTES = 100e6;
/** Deflate shrinks by a thousand at most, which bounds what one piece can unpack to. */
const PIECE = 8192;

export function requireRoom(what: string, sizes: number[]): void {
  if (sizes.length > MOST_FILES) throw new Refusal(`${what} more than ${MOST_FILES} files, too many for one model.`);
  if (sizes.reduce((sum, size) => sum + size, 0) > MOST_BYTES)
    throw new Refusal(`${what} more than ${MOST_BYTES / 1e6} MB, too much for one model.`);
}

export const isZip = ({ name }: RawFile): boolean => /\.zip$/i.test(name);

export function zip(files: RawFile[]): Blob {
  const parts: BlobPart[] = [];
  const archive = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part.slice());
  });
  for (const { name, bytes } of files) {
    const entry = new ZipDeflate(name);
    archive.add(entry);
    entry.push(bytes, true);
  }
  archive.end();
  return new Blob(parts, { type: "application/zip" });
}

/** In pieces, so that an entry that is longer than the directory says is stopped at once. */
function inflateAll(bytes: Uint8Array, sizes: Map<string, number>): RawFile[] {
  const files: RawFile[] = [];
  const seen = new Set<string>();
  const stream = new Unzip((entry) => {
    if (seen.has(entry.name)) throw new Error("an entry comes twice");
    seen.add(entry.name);
    const whole = new Uint8Array(sizes.get(entry.name) ?? 0);
    let length = 0;
    entry.ondata = (error, part, isLast) => {
      if (error) throw error;
      whole.set(part, length);
      length += part.length;
      if (isLast && length === whole.length) files.push({ name: entry.name, bytes: whole });
    };
    entry.start();
  });
  stream.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += PIECE)
    stream.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  if (files.length !== sizes.size) throw new Error("an entry is cut short");
  return files;
}

export function unzip({ name, bytes }: RawFile): RawFile[] {
  try {
    const sizes = new Map<string, number>();
    unzipSync(bytes, { filter: (entry) => !sizes.set(entry.name, entry.originalSize) });
    requireRoom(`${name} unpacks to`, [...sizes.values()]);
    return inflateAll(bytes, sizes).filter((file) => !/[\\/]$/.test(file.name));
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`${name} is damaged, or has a password.`);
  }
}
