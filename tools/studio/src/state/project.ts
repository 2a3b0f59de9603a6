// The open model's files, which are the only truth, and the history of their changes.
import { create } from "zustand";
import type { Files } from "../engine/request";

export interface Project {
  files: Files;
  /** The universe's file. */
  main: string;
}

interface History {
  /** Tells one opened model from the next; null while none is open. */
  id: string | null;
  past: Project[];
  future: Project[];
  /** Of the last change. */
  gesture: string | null;
}

const MOST_STEPS = 1000;

export const useProject = create<Project & History>(() => ({
  files: {},
  main: "",
  id: null,
  past: [],
  future: [],
  gesture: null,
}));

export function openProject({ files, main }: Project, id: string = crypto.randomUUID()): void {
  useProject.setState({ files, main, id, past: [], future: [], gesture: null });
}

/** One step of undo. Changes in a row with the same `gesture`, such as the keys of one word, make one step. */
export function changeProject(change: Partial<Project>, gesture: string | null = null): void {
  useProject.setState(({ files, main, past, gesture: last }) => ({
    ...change,
    past: gesture !== null && gesture === last ? past : [...past.slice(1 - MOST_STEPS), { files, main }],
    future: [],
    gesture,
  }));
}

export function writeFiles(written: Files, gesture: string | null = null): void {
  const { files } = useProject.getState();
  if (Object.entries(written).some(([name, content]) => files[name] !== content))
    changeProject({ files: { ...files, ...written } }, gesture);
}

export function undo(): void {
  const { files, main, past, future } = useProject.getState();
  const step = past.at(-1);
  if (step)
    useProject.setState({ ...step, past: past.slice(0, -1), future: [...future, { files, main }], gesture: null });
}

export function redo(): void {
  const { files, main, past, future } = useProject.getState();
  const step = future.at(-1);
  if (step)
    useProject.setState({ ...step, past: [...past, { files, main }], future: future.slice(0, -1), gesture: null });
}
