// Keeps every change to the open model in the browser, and follows changes that other tabs make to it.
import { create } from "zustand";
import { notify } from "../state/notices";
import {
  changeProject,
  isSameProject,
  newId,
  openProject,
  type Project,
  projectOf,
  useProject,
} from "../state/project";
import { eraseWork, readAllWork, readWork, revisionOf, type Work, writeWork } from "./database";
import { clearJournal, replayJournals, writeJournal } from "./journal";

interface Keeping {
  hasFailed: boolean;
  /** Counts changes to what is kept, for lists of it. */
  version: number;
}

export const useKeeping = create<Keeping>(() => ({ hasFailed: false, version: 0 }));

const writer = newId();
let count = 0;
/** What the database does not have yet. If it fails, work stays here for as long as the page is open. */
const waiting = new Map<string, { work: Work; isInJournal: boolean }>();
/** What the database had when this page last read or wrote it. */
const bases = new Map<string, Work>();
/** The model as it was opened or taken from another tab, which is no change of the user's. */
let given: Project | null = null;
let isWriting = false;
const otherTabs = new BroadcastChannel("orrery-studio");

const recovered = replayJournals().then((left) => {
  for (const work of left) waiting.set(work.id, { work, isInJournal: true });
  if (left.length > 0) useKeeping.setState({ hasFailed: true });
});

const countChange = (): void => useKeeping.setState(({ version }) => ({ version: version + 1 }));

async function write(work: Work): Promise<void> {
  const base = bases.get(work.id);
  if (await writeWork(work, base ? revisionOf(base) : null))
    notify("Another tab changed this model too. Its version is in the gallery, under Recent work.");
  bases.set(work.id, work);
  const isLatest = waiting.get(work.id)?.work === work;
  if (isLatest) waiting.delete(work.id);
  if (isLatest) clearJournal(work);
  otherTabs.postMessage(work.id);
}

async function writeWaiting(): Promise<void> {
  if (isWriting) return;
  isWriting = true;
  const failed = new Set<Work>();
  for (let next; (next = [...waiting.values()].find(({ work }) => !failed.has(work))?.work);) {
    const work = next;
    await write(work).catch(() => failed.add(work));
  }
  isWriting = false;
  useKeeping.setState({ hasFailed: waiting.size > 0 });
  countChange();
}

export function keep(project: Project, id: string = newId(), changed = Date.now()): void {
  const work = { ...projectOf(project), id, changed, writer, count: ++count };
  waiting.set(id, { work, isInJournal: writeJournal(work, bases.get(id)) });
  void writeWaiting();
}

export async function findWork(id: string): Promise<Work | undefined> {
  await recovered;
  return waiting.get(id)?.work ?? readWork(id).catch(() => undefined);
}

/** The latest first. */
export async function listWork(): Promise<Work[]> {
  await recovered;
  const unwritten = [...waiting.values()].map(({ work }) => work);
  const stored = await readAllWork().catch(() => []);
  const all = new Map([...stored, ...unwritten].map((work) => [work.id, work]));
  return [...all.values()].sort((one, other) => other.changed - one.changed);
}

export async function forgetWork(work: Work): Promise<void> {
  waiting.delete(work.id);
  bases.delete(work.id);
  clearJournal(work);
  await eraseWork(work.id).catch(() => undefined);
  otherTabs.postMessage(work.id);
  countChange();
}

/** Opens a model that is kept only once it is changed. */
export function openUntouched(project: Project, id: string = newId()): void {
  given = project;
  openProject(project, id);
}

export function openWork(work: Work): void {
  if (!waiting.has(work.id)) bases.set(work.id, work);
  openUntouched(work, work.id);
}

/** Opening the same file or link again does not add to recent work. */
export async function openAsNew(project: Project): Promise<void> {
  const same = (await listWork()).find((work) => isSameProject(work, project));
  if (same) openWork(same);
  else openProject(project);
}

async function followOtherTabs(): Promise<void> {
  const { id } = useProject.getState();
  if (id === null) return countChange();
  const counted = count;
  const work = await readWork(id).catch(() => undefined);
  const now = useProject.getState();
  if (!work || work.writer === writer || now.id !== id || waiting.has(id) || count !== counted) return;
  if (isSameProject(work, now)) return void bases.set(id, { ...work, files: now.files });
  bases.set(id, work);
  given = work;
  changeProject(projectOf(work), "another tab");
}

useProject.subscribe((now, before) => {
  const isGiven = now.files === given?.files;
  given = null;
  const hasChanged = now.id !== before.id || now.files !== before.files || now.main !== before.main;
  if (now.id !== null && hasChanged && !isGiven) keep(now, now.id);
});
otherTabs.onmessage = followOtherTabs;
window.addEventListener("focus", () => void followOtherTabs());
window.addEventListener("beforeunload", (event) => {
  if ([...waiting.values()].some(({ isInJournal }) => !isInJournal)) event.preventDefault();
});
