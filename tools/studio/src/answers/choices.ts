// Metrics as the choices of a picker.
import type { Entry } from "./blocks";
import type { Choice } from "./Picker";

export const choicesOf = (entries: readonly Entry[]): Choice[] =>
  entries.map(({ path, detail }) => ({ value: path, group: detail ? "Details" : undefined }));

/** ".wait[gold]" of "desk[2].wait[gold]"; a label may hold dots. */
const endingOf = (path: string): string | undefined => /\.[^.[\]]+(\[[^\]]*\])?$/.exec(path)?.[0];

/** "*.wait", for each name that several blocks have. */
export function sharedChoices(paths: readonly string[]): Choice[] {
  const counts = new Map<string, number>();
  for (const ending of paths.flatMap((path) => endingOf(path) ?? [])) counts.set(ending, (counts.get(ending) ?? 0) + 1);
  return [...counts].flatMap(([ending, count]) =>
    count > 1 ? [{ value: `*${ending}`, group: "Of every block" }] : [],
  );
}

export const pathsChosen = (choice: string, paths: readonly string[]): string[] =>
  paths.filter((path) => path === choice || (choice.startsWith("*") && path.endsWith(choice.slice(1))));
