// Between a file's bytes and the form in which a model holds it. There and back gives the same bytes.
import type { FileContent } from "../engine/request";
import type { Encoding } from "../state/project";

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

function decodeAs(encoding: Encoding | "utf-8", bytes: Uint8Array): string | null {
  try {
    const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
    return text.includes("\0") ? null : text;
  } catch {
    return null;
  }
}

function likelyEncoding([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "windows-1252";
}

/** XML in another encoding becomes text, to be edited. Other such files stay bytes, which the engine decodes. */
export function decode(bytes: Uint8Array): { content: FileContent; encoding?: Encoding } {
  const plain = decodeAs("utf-8", bytes);
  if (plain !== null) return { content: plain };
  const encoding = likelyEncoding(bytes);
  const text = decodeAs(encoding, bytes);
  return text !== null && /^\s*</.test(text) ? { content: text, encoding } : { content: { base64: toBase64(bytes) } };
}

/** The start of any file as text, for telling what it is. */
export function headOf(content: FileContent): string {
  if (typeof content === "string") return content.slice(0, 100_000);
  const bytes = fromBase64(content.base64.slice(0, 4096));
  return new TextDecoder(likelyEncoding(bytes)).decode(bytes);
}

const WINDOWS_1252 = new TextDecoder("windows-1252").decode(new Uint8Array(256).map((_, byte) => byte));

export function canEncode(content: FileContent, encoding?: Encoding): boolean {
  if (encoding !== "windows-1252" || typeof content !== "string") return true;
  return [...new Set(content)].every((letter) => WINDOWS_1252.includes(letter));
}

/** Text that its encoding cannot hold comes out as UTF-8. */
export function encode(content: FileContent, encoding?: Encoding): Bytes {
  if (typeof content !== "string") return fromBase64(content.base64);
  if (!encoding || !canEncode(content, encoding)) return new TextEncoder().encode(content);
  if (encoding === "windows-1252") return Uint8Array.from(content, (letter) => WINDOWS_1252.indexOf(letter));
  const units = new DataView(new ArrayBuffer(2 * content.length));
  for (let at = 0; at < content.length; at++) units.setUint16(2 * at, content.charCodeAt(at), encoding === "utf-16le");
  return new Uint8Array(units.buffer);
}
