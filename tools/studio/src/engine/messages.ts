// What the page and a worker say to each other. Requests and results travel as JSON text, which is quickest to copy.

export type ToWorker =
  /** The first message. */
  | { kind: "load"; code: WebAssembly.Module }
  | { kind: "begin"; request: string; helpers: number; wantsInterim: boolean }
  | { kind: "cancel" }
  | { kind: "outcome"; outcome: Uint8Array; milliseconds: number }
  /** Without a request, it is of the same operation as the last order. */
  | { kind: "order"; order: Uint8Array; request: string | null };

export type FromWorker =
  | { kind: "progress"; share: number }
  | { kind: "interim"; result: string }
  | { kind: "order"; order: Uint8Array }
  /** It has heard the cancel, and is putting together what it has. */
  | { kind: "ending" }
  | { kind: "answer"; answer: string; memory: number }
  | { kind: "outcome"; outcome: Uint8Array; milliseconds: number; memory: number }
  /** The worker is of no further use. */
  | { kind: "failure"; reason: Failure };

export interface Failure {
  code: "out-of-memory" | "over-limit" | "unclassified";
  message: string;
}

const OUT_OF_MEMORY: Failure = {
  code: "out-of-memory",
  message: "out of memory: a browser gives a run at most 2 GiB; make the model smaller, or use the native program",
};

/** Browsers have no common type for an overflow of the stack, or for lack of memory, but their words agree. */
export function failureOf(error: unknown): Failure {
  const words = error instanceof Error ? error.message : String(error);
  if (/stack (size|overflow)|recursion/i.test(words))
    return { code: "over-limit", message: "the model is nested too deeply for a browser; use the native program" };
  if (/out of memory|allocat|\bOOM\b|invalid string length/i.test(words)) return OUT_OF_MEMORY;
  return { code: "unclassified", message: `the engine failed, through no fault of the model: ${words}` };
}
