// Errors and warnings: what they point at in a text, their fixes, and the way to them.
import { ChangeSet, Text } from "@codemirror/state";
import { useMemo } from "react";
import type { SheetBlock, Span } from "../engine/outline";
import type { Diagnostic } from "../engine/request";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { useProject, writeFiles } from "../state/project";
import { leaveTo, reveal, select } from "../state/view";
import { changeSaved, offsetOf, plainText, spanHolds } from "./bytes";

export interface Problem extends Diagnostic {
  /** It comes from a run of an earlier text, so it has no place in this one. */
  isStale?: boolean;
}

interface Range {
  from: number;
  to: number;
}

const LONGEST_TAG = 20_000;
const ATTRIBUTE = /^([^\s=<>"']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/;
const TAG = /^<([^\s<>/]+)(?:[^<>"']|"[^"<]*"|'[^'<]*')*/;

/** The model's, and those of the run that have a place; errors first. */
export function useProblems(): Problem[] {
  const ofModel = useModel(({ diagnostics }) => diagnostics);
  const ofRun = useAnswers(({ diagnostics }) => diagnostics);
  const isStale = useAnswers((answers) => answers.isStale);
  return useMemo(() => {
    const known = new Set(ofModel.map(({ message }) => message));
    const further = ofRun
      .filter(({ message, line, block }) => !known.has(message) && (line !== null || block !== null))
      .map((one) => (isStale ? { ...one, line: null, column: null, suggestion: null, isStale } : one));
    return [...ofModel, ...further].sort((a, b) => a.severity.localeCompare(b.severity));
  }, [ofModel, ofRun, isStale]);
}

/** The engine points at the start of an attribute or an element. This is the part to underline, and the whole. */
function extentOf(text: Text, { line, column, code }: Problem): { part: Range; whole: Range } {
  const start = offsetOf(text, [line ?? 1, column ?? 1]);
  const rest = text.sliceString(start, start + LONGEST_TAG);
  const range = (from: number, to: number) => ({ from: start + from, to: start + to });
  const attribute = column && code !== "bad-xml" ? ATTRIBUTE.exec(rest) : null;
  if (attribute) {
    const [{ length }, name = "", double, single] = attribute;
    const value = double ?? single ?? "";
    const isAboutName = !value || code === "unknown-parameter" || code === "unknown-attribute";
    return {
      part: isAboutName ? range(0, name.length) : range(length - 1 - value.length, length - 1),
      whole: range(0, length),
    };
  }
  const tag = column ? TAG.exec(rest) : null;
  if (tag) return { part: range(1, 1 + (tag[1]?.length ?? 0)), whole: range(0, tag[0].length) };
  const { length } = (column ? /^[^\s<>]*/ : /^.*/).exec(rest)?.[0] ?? "";
  const word = length || !start ? range(0, length) : range(-1, 0);
  return { part: word, whole: word };
}

/** The word that the suggestion is for. It is the last that the message quotes before making it. */
export function misspelling(text: Text, problem: Problem): Range | null {
  if (problem.suggestion === null || problem.line === null) return null;
  const quoted = [...problem.message.matchAll(/'([^'\s]+)'|<([^<>\s]+)>/g)].map((match) => match[1] ?? match[2] ?? "");
  const word = quoted.findLast((one) => one !== problem.suggestion);
  if (!word) return null;
  const pattern = new RegExp(`(?<![\\p{L}_])${word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}(?![\\p{L}\\d_])`, "u");
  for (const { from, to } of Object.values(extentOf(text, problem))) {
    const found = text.sliceString(from, to).search(pattern);
    if (found >= 0) return { from: from + found, to: from + found + word.length };
  }
  return null;
}

export const underlined = (text: Text, problem: Problem): Range =>
  misspelling(text, problem) ?? extentOf(text, problem).part;

function savedText(file: string | null): string | null {
  const { files } = useProject.getState();
  const content = file !== null && Object.hasOwn(files, file) ? files[file] : null;
  return typeof content === "string" ? content : null;
}

let lastRead = { saved: "", text: Text.empty };

/** Many problems are about one file. */
function textOf(saved: string): Text {
  if (lastRead.saved !== saved) lastRead = { saved, text: Text.of(plainText(saved).split("\n")) };
  return lastRead.text;
}

/** The misspelt name of an element stands in its end tag too. */
function endTagOf(text: Text, { from, to }: Range): Range[] {
  const name = text.sliceString(from, to);
  const rest = text.sliceString(from - 1);
  const found = rest.indexOf(`</${name}>`);
  const isOpenTag = TAG.exec(rest)?.[0].endsWith("/") === false;
  return isOpenTag && found > 0 ? [{ from: from + found + 1, to: to + found + 1 }] : [];
}

/** What carries out a problem's suggestion; null if it has none, or the word is not in the model's own text. */
export function fixOf(problem: Problem): { label: string; apply: () => void } | null {
  const { file, suggestion } = problem;
  const saved = suggestion === null ? null : savedText(file);
  if (file === null || suggestion === null || saved === null) return null;
  const text = textOf(saved);
  const word = misspelling(text, problem);
  if (!word) return null;
  const insert = suggestion.replace(/[&<"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const changes = [word, ...endTagOf(text, word)].map((range) => ({ ...range, insert }));
  return {
    label: `Change to ${suggestion}`,
    apply: () =>
      savedText(file) === saved && writeFiles({ [file]: changeSaved(saved, ChangeSet.of(changes, text.length)) }),
  };
}

/** Whether it is about that block, or about something inside it. */
export function concerns({ block, file, line, column }: Problem, { paths, source }: SheetBlock): boolean {
  if (block && paths.some((path) => block === path || block.startsWith(`${path}.`))) return true;
  return file !== null && line !== null && column !== null && spanHolds(source, file, [line, column]);
}

export const problemsWithin = (problems: readonly Problem[], span: Span): Problem[] =>
  problems.filter(({ file, line, column }) => file && line && column && spanHolds(span, file, [line, column]));

export const hasPlace = ({ file, line }: Problem): boolean => line !== null && savedText(file) !== null;

/** Shows its place in the text, and selects its block. With neither, it is about the model as a whole. */
export function goToProblem(problem: Problem): void {
  const { file, line, column, block } = problem;
  const shown = useModel.getState().outline?.sheet.blocks.find((one) => concerns(problem, one));
  if (!shown && !hasPlace(problem)) leaveTo(0);
  const name = shown?.name ?? (hasPlace(problem) ? null : /^[^.[]+(\[[^\]]*\])?/.exec(block ?? "")?.[0]);
  select({ blocks: name ? [name] : [] });
  if (file !== null && line !== null && hasPlace(problem))
    reveal({ file, from: [line, column ?? 1], to: [line, column ?? 1] });
}

/** The name of the attribute that it points at, if that stands in the element's own tag. */
export function attributeAt({ file, line, column }: Problem, element: Span): string | undefined {
  const saved = file === element.file ? savedText(file) : null;
  if (saved === null || line === null || column === null) return undefined;
  const text = textOf(saved);
  const [start, at] = [offsetOf(text, element.from), offsetOf(text, [line, column])];
  const tag = TAG.exec(text.sliceString(start, start + LONGEST_TAG))?.[0] ?? "";
  return at > start ? ATTRIBUTE.exec(tag.slice(at - start))?.[1] : undefined;
}
