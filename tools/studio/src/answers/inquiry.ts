// A question that is put to the engine again and again. Only the latest counts, and its answer knows when it is stale.
import { create, type StoreApi, type UseBoundStore } from "zustand";
import { request } from "../engine/client";
import type { Answer, EngineRequest, Options } from "../engine/request";
import { useAnswers } from "../state/answers";
import { useProject } from "../state/project";
import { type Basis, currentBasis, givesSameAnswers } from "./basis";

export interface Finding<Result> {
  asked: EngineRequest;
  basis: Basis;
  result: Result | null;
  /** Null while the result is an interim one. */
  answer: Answer<Result> | null;
}

export interface InquiryState<Result> {
  /** It stays until the next run has something to show. */
  finding: Finding<Result> | null;
  /** From 0 to 1; null while nothing runs. */
  progress: number | null;
  isStale: boolean;
}

export interface Inquiry<Result> {
  use: UseBoundStore<StoreApi<InquiryState<Result>>>;
  /** Gives what was found, or null if another run overtook this one. */
  start: (options: Options, basis?: Basis) => Promise<Finding<Result> | null>;
  /** Keeps what there is so far. */
  cancel: () => void;
  clear: () => void;
}

const EMPTY = { finding: null, progress: null, isStale: false };
const inquiries: { clear: () => void; review: () => void; rebase: (from: Basis) => void }[] = [];

/** With `exports`, the one run also gives its CSV, as the answer's text. */
export function createInquiry<Result>(command: string, { exports = false } = {}): Inquiry<Result> {
  const use = create<InquiryState<Result>>(() => EMPTY);
  let latest: { controller: AbortController; basis: Basis } | null = null;
  let underWay: Promise<unknown> = Promise.resolve();

  const isStale = (finding: Finding<Result> | null) => !!finding && !givesSameAnswers(finding.basis, currentBasis());
  const review = () => use.setState(({ finding }) => ({ isStale: isStale(finding) }));

  async function start(options: Options, basis = currentBasis()): Promise<Finding<Result> | null> {
    latest?.controller.abort();
    const own = (latest = { controller: new AbortController(), basis });
    use.setState({ progress: 0 });
    // A dragged slider would otherwise pile up runs faster than they can be cancelled.
    await underWay;
    if (latest !== own) return null;
    const { files, main, sets } = basis;
    const given = Object.entries({ set: sets, ...options }).filter(([, value]) => value !== null);
    const asked = { command, arguments: [main], options: Object.fromEntries(given) };
    const show = (result: Result | null, answer: Answer<Result> | null) => {
      if (latest !== own) return null;
      const finding = { asked, basis: own.basis, result, answer };
      use.setState({ finding, isStale: isStale(finding), ...(answer && { progress: null }) });
      return finding;
    };
    const answering = request<Result>(
      {
        ...asked,
        options: { ...asked.options, format: exports ? "csv" : null },
        files,
        infinities: true,
        annotated: true,
        spelling: "keywords",
      },
      {
        signal: own.controller.signal,
        onProgress: (progress) => latest === own && use.setState({ progress }),
        onInterim: (result) => show(result, null),
      },
    );
    underWay = answering;
    const answer = await answering;
    return show(answer.result, answer);
  }

  function clear(): void {
    latest?.controller.abort();
    latest = null;
    use.setState(EMPTY);
  }

  function rebase(from: Basis): void {
    const { finding } = use.getState();
    const basis = currentBasis();
    if (latest && givesSameAnswers(latest.basis, from)) latest.basis = basis;
    if (finding && givesSameAnswers(finding.basis, from))
      use.setState({ finding: { ...finding, basis }, isStale: false });
  }

  inquiries.push({ clear, review, rebase });
  return { use, start, cancel: () => latest?.controller.abort(), clear };
}

/** Says that the model as it is now has the answers that `from` had. */
export function carryAnswersOver(from: Basis): void {
  for (const { rebase } of inquiries) rebase(from);
}

useProject.subscribe((now, before) => {
  for (const { clear, review } of inquiries) (now.id === before.id ? review : clear)();
});
useAnswers.subscribe((now, before) => now.sets !== before.sets && inquiries.forEach(({ review }) => review()));
