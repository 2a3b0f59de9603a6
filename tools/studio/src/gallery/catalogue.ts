// What the gallery offers, gathered from the source tree when the page is built.
import type { LessonSource } from "../course/shelf";
import type { Files } from "../engine/request";
import { describe, kindOf } from "../files/kinds";
import { baseOf, commonFolder, folderOf, pathBeside, stemOf } from "../files/names";
import type { Project } from "../state/project";

export interface GalleryEntry {
  /** Its path in the source tree. */
  key: string;
  title: string;
  doc: string;
  files: Files;
  /** Null for a network, which has yet to be generated. */
  main: string | null;
}

const found = import.meta.glob<string>(
  ["../../../../universes/**/*.*", "../../../../config/*/*.*", "../../../../doc/course/**/*.{md,svg}"],
  { query: "?raw", import: "default", eager: true },
);
const tree = new Map(Object.entries(found).map(([path, text]) => [path.replace(/^(\.\.\/)+/, ""), text]));
const textOf = (path: string): string => tree.get(path) ?? "";
const isUniverse = (path: string): boolean => kindOf(path, textOf(path)) === "universe";
const filesIn = (folder: string): string[] => [...tree.keys()].filter((path) => folderOf(path) === folder);

/** A file beside it, or one that it imports alone or in a folder. */
function isNamedIn(path: string, other: string): boolean {
  const text = textOf(path);
  const imports = [...text.matchAll(/<import src="([^"]*?)\/?"/g)].map(([, source = ""]) => pathBeside(path, source));
  const spellings = [`"${baseOf(other)}"`, `'${baseOf(other)}'`, `class="${stemOf(other)}"`];
  return (
    imports.some((source) => other === source || folderOf(other) === `${source}/`) ||
    (folderOf(other) === folderOf(path) && spellings.some((name) => text.includes(name)))
  );
}

const PARTS = [...tree.keys()].filter((path) => path.startsWith("universes/") && !isUniverse(path));

/** With the files that it names, and those that they name. */
function modelAt(key: string): GalleryEntry {
  const paths = new Set([key]);
  for (const path of paths) for (const other of PARTS) if (isNamedIn(path, other)) paths.add(other);
  const { length } = commonFolder([...paths]);
  const project = {
    files: Object.fromEntries([...paths].map((path) => [path.slice(length), textOf(path)])),
    main: key.slice(length),
  };
  const { name, doc } = describe(project);
  return { key, title: name, doc, ...project };
}

function networkAt(key: string): GalleryEntry {
  const files = Object.fromEntries(filesIn(key).map((path) => [baseOf(path), textOf(path)]));
  const name = baseOf(key.slice(0, -1));
  return { key, title: name.replace("bwin", "B-WiN").replace(/-(?=[a-z])/g, " "), doc: "", files, main: null };
}

/** The entry's own files are those of the card's picture. */
interface CourseEntry extends GalleryEntry {
  number: number;
  lesson: LessonSource;
}

/** A row of the course's table of contents. The lesson's first link into universes/ is its model. */
function lessonOf([, number, title = "", page = "", doc = ""]: RegExpMatchArray): CourseEntry[] {
  const main = `doc/course/${page}`;
  const linked = [...textOf(main).matchAll(/\]\(([^)]+)\)/g)].map(([, target = ""]) => pathBeside(main, target));
  const path = linked.find((target) => target.startsWith("universes/"));
  if (path === undefined) return [];
  const entry = isUniverse(path) ? modelAt(path) : networkAt(folderOf(path));
  const paths = [main, ...(isUniverse(path) ? [] : filesIn(folderOf(path))), ...linked.filter((one) => tree.has(one))];
  const files = Object.fromEntries(paths.map((one) => [one, textOf(one)]));
  return [{ ...entry, number: Number(number), title, doc, lesson: { key: stemOf(page), main, files } }];
}

export const LESSONS: CourseEntry[] = [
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
