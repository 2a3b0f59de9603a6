// Short messages about what the user has just tried.
import { create } from "zustand";

export interface Notice {
  text: string;
  severity: "error" | "info";
}

export const useNotice = create<{ notice: Notice | null }>(() => ({ notice: null }));

export function notify(text: string, severity: Notice["severity"] = "info"): void {
  useNotice.setState({ notice: { text, severity } });
}
