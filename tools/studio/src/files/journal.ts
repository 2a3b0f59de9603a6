// The latest change, in localStorage. A page that closes does not wait for IndexedDB, but this is written at once.
import type { Files } from "../engine/request";
import { readWork, revisionOf, type Work, writeWork } from "./database";

interface Entry {
  work: Work;
  base: string | null;
  /** Large files that the database already has. */
  omitted: string[];
}

const PREFIX = "orrery-studio-journal:";
const LARGE = 20_000;
/** Browsers allow about five million letters in all. */
const MOST_LETTERS = 2e6;

const keyOf = ({ id, writer }: Work): string => `${PREFIX}${writer}:${id}`;
const lengthOf = (content: Files[string]): number => (typeof content === "string" ? content : content.base64).length;

/** False if there is no room for it. */
export function writeJournal(work: Work, base: Work | undefined): boolean {
  const all = Object.entries(work.files);
  const omitted = all.filter(([name, content]) => lengthOf(content) > LARGE && base?.files[name] === content);
  const noted = all.filter((file) => !omitted.includes(file));
  if (noted.reduce((sum, [, content]) => sum + lengthOf(content), 0) > MOST_LETTERS) return false;
  const entry: Entry = {
    work: { ...work, files: Object.fromEntries(noted) },
    base: base ? revisionOf(base) : null,
    omitted: omitted.map(([name]) => name),
  };
  try {
    localStorage.setItem(keyOf(work), JSON.stringify(entry));
    return true;
  } catch {
    return false;
  }
}

export function clearJournal(work: Work): void {
  try {
    localStorage.removeItem(keyOf(work));
  } catch {
    // Without localStorage nothing was written.
  }
}

/** Moves what closed pages left behind into the database. If that fails, gives it back, and leaves it for next time. */
async function replay(key: string): Promise<Work[]> {
  const text = localStorage.getItem(key);
  const { work, base, omitted } = JSON.parse(text ?? "") as Entry;
  let whole = work;
  try {
    const others = Object.entries((await readWork(work.id))?.files ?? {}).filter(([name]) => omitted.includes(name));
    whole = { ...work, files: { ...work.files, ...Object.fromEntries(others) } };
    await writeWork(whole, base);
  } catch {
    return [whole];
  }
  if (localStorage.getItem(key) === text) localStorage.removeItem(key);
  return [];
}

/** Gives the work that the database would not take, oldest first. */
export async function replayJournals(): Promise<Work[]> {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    const left = await Promise.all(keys.map((key) => replay(key).catch(() => [])));
    return left.flat().sort((one, other) => one.changed - other.changed);
  } catch {
    return [];
  }
}
