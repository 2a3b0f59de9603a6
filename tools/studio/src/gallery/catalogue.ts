// What the gallery offers, gathered from the source tree when the page is built.
import type { Files } from "../engine/request";
import { describe, kindOf } from "../files/kinds";
import { baseOf, folderOf, stemOf } from "../files/names";
import type { Project } from "../state/project";

export interface GalleryEntry {
  /** Its path in the source tree. */
  key: string;
  title: string;
  doc: string;
  lesson?: number;
  files: Files;
  /** Null for a network, which has yet to be generated. */
  main: string | null;
}

const found = import.meta.glob<string>(
  ["../../../../universes/**/*.*", "../../../../config/*/*.*", "../../../../doc/course/*.md"],
  { query: "?raw", import: "default", eager: true },
);
const tree = new Map(Object.entries(found).map(([path, text]) => [path.replace(/^(\.\.\/)+/, ""), text]));
const textOf = (path: string): string => tree.get(path) ?? "";
const isUniverse = (path: string): boolean => kindOf(path, textOf(path)) === "universe";
const filesIn = (folder: string): string[] => [...tree.keys()].filter((path) => folderOf(path) === folder);

/** With the files beside it that it names, and those that they name. */
function modelAt(key: string): GalleryEntry {
  const paths = new Set([key]);
  const beside = filesIn(folderOf(key)).filter((path) => !isUniverse(path));
  for (const path of paths)
    for (const other of beside)
      if ([`"${baseOf(other)}"`, `class="${stemOf(other)}"`].some((name) => textOf(path).includes(name)))
        paths.add(other);
  const project = {
    files: Object.fromEntries([...paths].map((path) => [baseOf(path), textOf(path)])),
    main: baseOf(key),
  };
  const { name, doc } = describe(project);
  return { key, title: name, doc, ...project };
}

function networkAt(key: string): GalleryEntry {
  const files = Object.fromEntries(filesIn(key).map((path) => [baseOf(path), textOf(path)]));
  const name = baseOf(key.slice(0, -1));
  return { key, title: name.replace("bwin", "B-WiN").replace(/-(?=[a-z])/g, " "), doc: "", files, main: null };
}

/** A row of the course's table of contents. The lesson's first link into universes/ is its model. */
function lessonOf([, number, title = "", page, doc = ""]: RegExpMatchArray): GalleryEntry[] {
  const path = /\]\(\.\.\/\.\.\/(universes\/[^)]+)\)/.exec(textOf(`doc/course/${page}`))?.[1];
  if (path === undefined) return [];
  const entry = isUniverse(path) ? modelAt(path) : networkAt(folderOf(path));
  return [{ ...entry, lesson: Number(number), title, doc: entry.doc || doc }];
}

export const LESSONS: GalleryEntry[] = [
  ...textOf("doc/course/README.md").matchAll(/^\| (\d+) \| \[(.+?)\]\((.+?)\) \| (.+?) \|/gm),
].flatMap(lessonOf);

export const EXAMPLES: GalleryEntry[] = [...tree.keys()]
  .filter((path) => isUniverse(path) && !LESSONS.some(({ key }) => key === path))
  .map(modelAt)
  .sort((one, other) => one.title.localeCompare(other.title));

export const NETWORKS: GalleryEntry[] = [...new Set([...tree.keys()].map(folderOf))]
  .filter((folder) => folder.startsWith("config/"))
  .map(networkAt)
  .sort((one, other) => one.title.localeCompare(other.title));

export const BLANK: GalleryEntry & Project = {
  key: "new",
  title: "New model",
  doc: "",
  files: { "untitled.xml": '<universe name="untitled" stop="100000s">\n</universe>\n' },
  main: "untitled.xml",
};
