// The page's way to the engine.
import { Helpers } from "./helpers";
import type { Failure, FromWorker } from "./messages";
import { CORES, type EngineWorker, Lane } from "./pool";
import type { Answer, Diagnostic, EngineRequest } from "./request";
import { spellRequest } from "./spelling";

export interface Watch<Result> {
  /** Cancels: the answer then has status 130, and what there was so far. */
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (share: number) => void;
  /** A few times a second, the partial result of a run or a sweep. */
  onInterim?: (result: Result) => void;
}

const LONG_COMMANDS = new Set(
  "run sweep size optimize compare generate fit failures peaks upgrade weights analyze grade".split(" "),
);
const longLane = new Lane(CORES + 2);
const shortLane = new Lane(2);

/** Milliseconds that a cancelled worker has to come out of its step, and then to write what it has. */
const PATIENCE = { toHear: 1000, toAnswer: 5000 };

/** An answer that the engine could not give itself. */
function answerOf<Result>(
  status: number,
  said: Pick<Diagnostic, "severity" | "code" | "message">,
  result: Result | null = null,
): Answer<Result> {
  const place = { file: null, line: null, column: null, option: null, block: null, suggestion: null };
  const diagnostics = [{ ...said, ...place, text: `${said.severity}: ${said.message}` }];
  return { status, result, text: null, log: null, files: {}, diagnostics };
}

/** The option `jobs` counts workers here, where the program counts threads. The engine refuses a bad one. */
function shareOut({ options, ...rest }: EngineRequest): { text: string; helpers: number } {
  const { jobs: asked, ...others } = options ?? {};
  const jobs = Number(asked ?? CORES);
  const isShared = LONG_COMMANDS.has(rest.command) && Number.isInteger(jobs) && jobs > 1;
  const text = spellRequest({ ...rest, options: isShared ? others : options });
  return { text, helpers: isShared ? Math.min(jobs, Math.max(CORES, 2)) - 1 : 0 };
}

/** One request, from its wait for a worker to its answer. */
class Errand<Result> {
  private readonly lane: Lane;
  private readonly helpers: Helpers;
  private readonly leaveLine: () => void;
  private worker: EngineWorker | null = null;
  private interim: Result | null = null;
  private deadline: number | undefined;

  constructor(
    asked: EngineRequest,
    private readonly watch: Watch<Result>,
    private readonly resolve: (answer: Answer<Result>) => void,
  ) {
    const { text, helpers } = shareOut(asked);
    this.helpers = new Helpers(text, (outcome) => this.worker?.send(outcome), this.fail);
    this.lane = LONG_COMMANDS.has(asked.command) ? longLane : shortLane;
    this.leaveLine = this.lane.borrow((worker) => {
      this.worker = worker;
      worker.helps = null;
      worker.listener = this.hear;
      worker.send({ kind: "begin", request: text, helpers, wantsInterim: watch.onInterim !== undefined });
    });
    if (watch.signal?.aborted) this.cancel();
    else watch.signal?.addEventListener("abort", this.cancel);
  }

  private readonly hear = (message: FromWorker): void => {
    switch (message.kind) {
      case "progress":
        return this.watch.onProgress?.(message.share);
      case "interim":
        this.interim = JSON.parse(message.result) as Result;
        return this.watch.signal?.aborted ? undefined : this.watch.onInterim?.(this.interim);
      case "order":
        return this.helpers.take(message.order);
      case "ending":
        return this.giveUpAfter(PATIENCE.toAnswer);
      case "answer":
        return this.finish(JSON.parse(message.answer) as Answer<Result>);
      case "failure":
        return this.fail(message.reason);
    }
  };

  private readonly cancel = (): void => {
    if (!this.worker) return this.giveUp();
    this.worker.send({ kind: "cancel" });
    this.giveUpAfter(PATIENCE.toHear);
  };

  private giveUpAfter(milliseconds: number): void {
    clearTimeout(this.deadline);
    this.deadline = setTimeout(this.giveUp, milliseconds);
  }

  private readonly giveUp = (): void => {
    this.worker?.end();
    const message = this.interim ? "interrupted; the results are partial" : "interrupted before there were results";
    this.finish(answerOf(130, { severity: "warning", code: "interrupted", message }, this.interim));
  };

  private readonly fail = (reason: Failure): void => {
    this.worker?.end();
    this.finish(answerOf(1, { severity: "error", ...reason }));
  };

  private finish(answer: Answer<Result>): void {
    clearTimeout(this.deadline);
    this.watch.signal?.removeEventListener("abort", this.cancel);
    this.leaveLine();
    this.helpers.dismiss();
    if (this.worker) this.lane.giveBack(this.worker);
    this.resolve(answer);
  }
}

/** Never rejects: a failure is an answer with a diagnostic. A short request does not wait behind a long one. */
export function request<Result = unknown>(asked: EngineRequest, watch: Watch<Result> = {}): Promise<Answer<Result>> {
  watch.onProgress?.(0);
  return new Promise((resolve) => new Errand(asked, watch, resolve));
}
