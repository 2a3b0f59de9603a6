// The workers: started ahead of need, lent out for one task at a time, and replaced when they fail.
import compressedCode from "virtual:engine-code";
import { failureOf, type FromWorker, type ToWorker } from "./messages";
import BlobWorker from "./worker/main?worker&inline";

export const CORES = navigator.hardwareConcurrency || 2;
/** One for an edit and one for a run, whatever else is going on. */
const FEWEST_IDLE = 2;
const MOST_IDLE = CORES + FEWEST_IDLE;
/** WebAssembly's memory never shrinks, so only ending a worker gives it back. */
const MOST_MEMORY_KEPT = 256 * 2 ** 20;

async function compile(): Promise<WebAssembly.Module> {
  const letters = atob(compressedCode);
  const bytes = new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

/** All workers share it, and with it what the browser has optimised since. */
const code = compile();

export class EngineWorker {
  /** Set by whoever has borrowed it. */
  listener: ((message: FromWorker) => void) | null = null;
  /** The operation whose files it has for orders. */
  helps: symbol | null = null;
  isUsable = true;
  private readonly worker = new BlobWorker();
  private readonly loading = code.then((compiled) => this.worker.postMessage({ kind: "load", code: compiled }));

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.hear(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.fail(event.message || "this browser starts no worker");
    };
    this.loading.catch((error: unknown) => this.fail(error));
  }

  send(message: ToWorker): void {
    this.loading.then(() => this.worker.postMessage(message)).catch((error: unknown) => this.fail(error));
  }

  end(): void {
    this.isUsable = false;
    this.listener = null;
    this.worker.terminate();
  }

  private fail(error: unknown): void {
    this.hear({ kind: "failure", reason: failureOf(error) });
  }

  private hear(message: FromWorker): void {
    const { listener } = this;
    if (message.kind === "failure" || ("memory" in message && message.memory > MOST_MEMORY_KEPT)) this.end();
    listener?.(message);
  }
}

/** The last was used last. */
let idle: EngineWorker[] = [];

function startSpares(): void {
  idle = idle.filter(({ isUsable }) => isUsable);
  while (idle.length < FEWEST_IDLE) idle.unshift(new EngineWorker());
}

startSpares();

/** Tasks that share a limit on their workers. Those of one lane never wait for those of another. */
export class Lane {
  private busy = 0;
  private waiting: ((worker: EngineWorker) => void)[] = [];

  constructor(private readonly width: number) {}

  /** Calls `start` when its turn comes, but never at once. Gives a function that takes it out of the line. */
  borrow(start: (worker: EngineWorker) => void): () => void {
    this.waiting.push(start);
    queueMicrotask(() => this.admit());
    return () => (this.waiting = this.waiting.filter((other) => other !== start));
  }

  /** Also one that has been ended. */
  giveBack(worker: EngineWorker): void {
    worker.listener = null;
    this.busy -= 1;
    idle.push(worker);
    this.admit();
    while (idle.length > MOST_IDLE) idle.shift()?.end();
  }

  private admit(): void {
    idle = idle.filter(({ isUsable }) => isUsable);
    while (this.busy < this.width && this.waiting.length > 0) {
      this.busy += 1;
      this.waiting.shift()?.(idle.pop() ?? new EngineWorker());
    }
    startSpares();
  }
}
