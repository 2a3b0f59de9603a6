// The editor holds a file with plain line ends and no byte order mark. These keep the file's own bytes all the same.
import type { ChangeSet, Text } from "@codemirror/state";
import type { Span } from "../engine/outline";

const BYTE_ORDER_MARK = "\uFEFF";

/** As the engine reads it too, so that their lines and columns agree. */
export const plainText = (saved: string): string => saved.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");

/** Carries changes of the plain text over to the saved one. New lines end as the line that they split. */
export function changeSaved(saved: string, changes: ChangeSet): string {
  // One that was pasted there is a part of the editor's text too.
  const hasMark = saved.startsWith(BYTE_ORDER_MARK) && plainText(saved).length === changes.length;
  let [plainAt, savedAt] = [0, hasMark ? 1 : 0];
  const advanceTo = (position: number) => {
    for (; plainAt < position; plainAt++) savedAt += saved.startsWith("\r\n", savedAt) ? 2 : 1;
    return savedAt;
  };
  let [result, kept] = ["", 0];
  // A lone CR that came to stand before an LF would make one line end of two.
  const append = (piece: string) => (result += piece.startsWith("\n") && result.endsWith("\r") ? `\n${piece}` : piece);
  changes.iterChanges((from, to, _newFrom, _newTo, inserted) => {
    append(saved.slice(kept, advanceTo(from)));
    const lineEnd = /\r\n?|\n/.exec(saved.slice(savedAt)) ?? /\r\n?|\n/.exec(saved);
    append(inserted.sliceString(0, inserted.length, lineEnd?.[0] ?? "\n"));
    kept = advanceTo(to);
  });
  return append(saved.slice(kept));
}

/** The engine counts a column for each character, and JavaScript two units for some. */
export function offsetOf(text: Text, [line, column]: Span["from"]): number {
  if (line > text.lines) return text.length;
  const { from, text: content } = text.line(Math.max(line, 1));
  let units = 0;
  for (let passed = 1; passed < column && units < content.length; passed++)
    units += (content.codePointAt(units) ?? 0) > 0xffff ? 2 : 1;
  return from + units;
}

export function placeOf(text: Text, offset: number): Span["from"] {
  const line = text.lineAt(offset);
  return [line.number, [...line.text.slice(0, offset - line.from)].length + 1];
}

const isBefore = (a: Span["from"], b: Span["from"]) => a[0] < b[0] || (a[0] === b[0] && a[1] < b[1]);

/** Whether the character at that place is one of the span's. */
export const spanHolds = (span: Span, file: string, place: Span["from"]): boolean =>
  span.file === file && !isBefore(place, span.from) && isBefore(place, span.to);

export const startTogether = (a: Span, b: Span): boolean =>
  a.file === b.file && a.from[0] === b.from[0] && a.from[1] === b.from[1];
