// The open model's files, which are the only truth, and the history of their changes.
import { create } from "zustand";
import type { FileContent, Files } from "../engine/request";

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

/** `crypto.randomUUID` is missing from a page that is served over plain HTTP. */
export const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");

export const projectOf = ({ files, main }: Project): Project => ({ files, main });

export function isSameContent(one: FileContent | undefined, other: FileContent | undefined): boolean {
  return typeof one === "object" && typeof other === "object" ? one.base64 === other.base64 : one === other;
}

export function isSameProject(one: Project, other: Project): boolean {
  return (
    one.main === other.main &&
    Object.keys(one.files).length === Object.keys(other.files).length &&
    Object.entries(one.files).every(([name, content]) => isSameContent(content, other.files[name]))
  );
}

/** So that a look at the gallery does not cost the steps of undo. */
let lastLeft: (Project & History) | null = null;

export function openProject(project: Project, id: string | null = newId()): void {
  const { past, future } =
    lastLeft?.id === id && isSameProject(lastLeft, project) ? lastLeft : { past: [], future: [] };
  if (useProject.getState().id !== null) lastLeft = useProject.getState();
  useProject.setState({ ...projectOf(project), id, past, future, gesture: null });
}

export const closeProject = (): void => openProject({ files: {}, main: "" }, null);

/** One step of undo. Changes in a row with the same `gesture`, such as the keys of one word, make one step. */
export function changeProject(change: Partial<Project>, gesture: string | null = null): void {
  useProject.setState((now) => ({
    ...change,
    past: gesture !== null && gesture === now.gesture ? now.past : [...now.past.slice(1 - MOST_STEPS), projectOf(now)],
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
  const now = useProject.getState();
  const step = now.past.at(-1);
  if (step)
    useProject.setState({
      ...step,
      past: now.past.slice(0, -1),
      future: [...now.future, projectOf(now)],
      gesture: null,
    });
}

export function redo(): void {
  const now = useProject.getState();
  const step = now.future.at(-1);
  if (step)
    useProject.setState({
      ...step,
      past: [...now.past, projectOf(now)],
      future: now.future.slice(0, -1),
      gesture: null,
    });
}
