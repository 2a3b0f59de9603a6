// Between a file's bytes and the form that requests take. There and back gives the same bytes.
import type { FileContent } from "../engine/request";

type Bytes = Uint8Array<ArrayBuffer>;

export function toBase64(bytes: Uint8Array): string {
  const parts = [];
  for (let at = 0; at < bytes.length; at += 8192) parts.push(String.fromCharCode(...bytes.subarray(at, at + 8192)));
  return btoa(parts.join(""));
}

export function fromBase64(text: string): Bytes {
  const letters = atob(text);
  return new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
}

/** What is not UTF-8, or holds a NUL, stays bytes, which the engine decodes. */
export function decode(bytes: Uint8Array): FileContent {
  try {
    if (!bytes.includes(0)) return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    // It is not UTF-8.
  }
  return { base64: toBase64(bytes) };
}

export const encode = (content: FileContent): Bytes =>
  typeof content === "string" ? new TextEncoder().encode(content) : fromBase64(content.base64);

/** The start of any file, for telling what it is. Of bytes it gives only the ASCII characters. */
export function headOf(content: FileContent): string {
  if (typeof content === "string") return content.slice(0, 100_000);
  return atob(content.base64.slice(0, 20_000)).replace(/[^\t\n\r -~]/g, "");
}
