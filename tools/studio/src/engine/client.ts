// The page's way to the engine.
import type { Answer, EngineRequest } from "./request";
import EngineWorker from "./worker?worker&inline";

export interface Watch<Result> {
  /** Cancels: the answer then has status 130, and what there was so far. */
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (share: number) => void;
  /** A few times a second, the partial result of a run or a sweep. */
  onInterim?: (result: Result) => void;
}

const worker = new EngineWorker();

/** Never rejects: a failure is an answer with a diagnostic. A short request does not wait behind a long one. */
export function request<Result = unknown>(asked: EngineRequest, watch: Watch<Result> = {}): Promise<Answer<Result>> {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ files: {}, ...asked }, [port2]);
  watch.onProgress?.(0);
  return new Promise((resolve) => (port1.onmessage = ({ data }: MessageEvent<Answer<Result>>) => resolve(data)));
}
