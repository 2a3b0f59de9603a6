// What an answer rests on, and whether that still holds.
import type { FileContent, Files } from "../engine/request";
import { useAnswers } from "../state/answers";
import { useProject } from "../state/project";

export interface Basis {
  files: Files;
  main: string;
  sets: readonly string[];
}

export function currentBasis(): Basis {
  const { files, main } = useProject.getState();
  return { files, main, sets: useAnswers.getState().sets };
}

type Tree = [name: string, attributes: string[], content: (Tree | string)[]];

function treeOf(element: Element): Tree {
  const content = [...element.childNodes].flatMap((node): (Tree | string)[] => {
    if (node instanceof Element) return node.tagName === "layout" ? [] : [treeOf(node)];
    return node instanceof Text && node.data.trim() ? [node.data] : [];
  });
  return [element.tagName, [...element.attributes].map(({ name, value }) => `${name}=${value}`), content];
}

const meanings = new WeakMap<Files, Map<string, FileContent | undefined>>();

/** A model's file without its layout, comments and indentation; any other file as it is. */
function meaningOf(files: Files, name: string): FileContent | undefined {
  const text = files[name];
  if (typeof text !== "string" || !/^\s*</.test(text)) return text;
  const known = meanings.get(files) ?? new Map<string, FileContent | undefined>();
  if (!known.has(name)) {
    const parsed = new DOMParser().parseFromString(text, "application/xml");
    known.set(name, parsed.querySelector("parsererror") ? text : JSON.stringify(treeOf(parsed.documentElement)));
    meanings.set(files, known);
  }
  return known.get(name);
}

export function givesSameAnswers(one: Basis, other: Basis): boolean {
  const isSame = (name: string) =>
    one.files[name] === other.files[name] || meaningOf(one.files, name) === meaningOf(other.files, name);
  return (
    one.main === other.main &&
    JSON.stringify(one.sets) === JSON.stringify(other.sets) &&
    Object.keys({ ...one.files, ...other.files }).every(isSame)
  );
}
