// Where the cursor is among the tags of a text that may be half typed.
import { ensureSyntaxTree, syntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";

type SyntaxNode = ReturnType<typeof syntaxTree>["topNode"];

export interface Tag {
  name: string;
  attributes: Map<string, string>;
}

export interface TagPlace extends Tag {
  from: number;
  /** The tag as far as the cursor. */
  before: string;
  /** Set if the cursor is between an attribute's quotes. */
  value: { attribute: string; before: string } | null;
  /** Whether it has its `>`. */
  isClosed: boolean;
}

const LONGEST_TAG = 20_000;
const PARSING_MS = 200;
const TAG = /^<([^\s<>/]*)(?:[^<>"']|"[^"<]*"|'[^'<]*')*(>?)/;

function readTag(text: string): Tag {
  const [whole = "", name = ""] = TAG.exec(text) ?? [];
  const pairs = [...whole.matchAll(/([^\s=<>"']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)];
  return { name, attributes: new Map(pairs.map(([, key = "", double, single]) => [key, double ?? single ?? ""])) };
}

const treeOf = (state: EditorState) => ensureSyntaxTree(state, state.doc.length, PARSING_MS) ?? syntaxTree(state);

export const isInComment = (state: EditorState, position: number): boolean => {
  const node = treeOf(state).resolveInner(position, -1);
  return node.name === "Comment" && position < node.to;
};

/** Null between tags. No value can hold a `<`, so the nearest one starts the tag. */
export function tagAt(state: EditorState, position: number): TagPlace | null {
  const earlier = state.sliceDoc(Math.max(0, position - LONGEST_TAG), position);
  const before = earlier.slice(earlier.lastIndexOf("<"));
  const bare = before.replace(/"[^"]*"|'[^']*'|(["'][^]*)/g, (_, open?: string) => (open ? '"' : ""));
  if (!/^<(?![!?])/.test(before) || bare.includes(">") || isInComment(state, position)) return null;
  const from = position - before.length;
  const text = state.sliceDoc(from, position + LONGEST_TAG);
  const open = /^(?:[^"']|"[^"]*"|'[^']*')*?([^\s=<>"']+)\s*=\s*(?:"([^"]*)|'([^']*))$/.exec(before);
  const value = open && { attribute: open[1] ?? "", before: open[2] ?? open[3] ?? "" };
  return { ...readTag(text), from, before, value, isClosed: TAG.exec(text)?.[2] === ">" };
}

const tagOf = (state: EditorState, element: SyntaxNode) =>
  readTag(state.sliceDoc(element.from, element.firstChild?.to ?? element.from));

function elementsAround(state: EditorState, position: number): SyntaxNode[] {
  const around = [];
  for (let node: SyntaxNode | null = treeOf(state).resolveInner(position, -1); node; node = node.parent) {
    const opening = node.name === "Element" ? node.getChild("OpenTag") : null;
    const isOver = node.lastChild?.name === "CloseTag" && node.to <= position;
    if (opening && opening.to <= position && !isOver) around.push(node);
  }
  return around;
}

/** The elements that hold a position, innermost first. */
export const tagsAround = (state: EditorState, position: number): Tag[] =>
  elementsAround(state, position).map((element) => tagOf(state, element));

export const isSheet = ({ name }: Tag): boolean => ["universe", "galaxy", "machine"].includes(name);

/** The elements of the universe or galaxy that holds a position, with those in its loops and conditions. */
export function tagsOfSheet(state: EditorState, position: number): Tag[] {
  const within = (element: SyntaxNode): Tag[] =>
    element.getChildren("Element").flatMap((child) => {
      const tag = tagOf(state, child);
      return isSheet(tag) ? [] : [tag, ...within(child)];
    });
  const sheet = elementsAround(state, position).find((element) => isSheet(tagOf(state, element)));
  return sheet ? within(sheet) : [];
}
