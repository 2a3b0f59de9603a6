// Short messages about what the user has just tried.
import { create } from "zustand";

export interface Notice {
  id: number;
  text: string;
  severity: "error" | "info";
  /** A button, such as Undo. */
  offer?: { label: string; run: () => unknown };
}

const MOST_SHOWN = 3;
let count = 0;

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function notify(text: string, severity: Notice["severity"] = "info", offer?: Notice["offer"]): number {
  const notice = { id: ++count, text, severity, offer };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.text !== text || other.offer), notice].slice(-MOST_SHOWN),
  }));
  return notice.id;
}

export function dismiss(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}
