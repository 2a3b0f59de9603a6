// Ends the engine's work on a model when the user leaves it, since a huge one would keep the next waiting.
import { useProject } from "./project";

let open = new AbortController();

useProject.subscribe((now, before) => {
  if (now.id === before.id) return;
  const left = open;
  open = new AbortController();
  left.abort();
});

export const whileOpen = (): { signal: AbortSignal } => ({ signal: open.signal });
