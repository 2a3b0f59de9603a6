// The models that this browser keeps, in IndexedDB. All tabs share it, and in some browsers all copies of the Studio.
import { createStore, del, get, promisifyRequest, values } from "idb-keyval";
import { isSameProject, newId, type Project } from "../state/project";

export interface Work extends Project {
  id: string;
  /** When, in milliseconds since 1970. */
  changed: number;
  /** The page that wrote it, and its count of changes. */
  writer: string;
  count: number;
}

export const revisionOf = ({ writer, count }: Work): string => `${writer}:${count}`;

const store = createStore("orrery-studio", "work");

export const readWork = async (id: string): Promise<Work | undefined> => get<Work>(id, store);
export const readAllWork = async (): Promise<Work[]> => values<Work>(store);
export const eraseWork = async (id: string): Promise<void> => del(id, store);

/**
 * `base` is the revision that the changes started from. If another tab has written since, its version becomes a model
 * of its own, and the answer is true.
 */
export async function writeWork(work: Work, base: string | null): Promise<boolean> {
  return store("readwrite", async (table) => {
    const old = await promisifyRequest<Work | undefined>(table.get(work.id));
    const isOwn = old?.writer === work.writer;
    if (isOwn && old.count >= work.count) return false;
    const hasDiverged = old !== undefined && !isOwn && revisionOf(old) !== base && !isSameProject(old, work);
    const id = newId();
    if (hasDiverged) table.put({ ...old, id }, id);
    table.put(work, work.id);
    await promisifyRequest(table.transaction);
    return hasDiverged;
  });
}
