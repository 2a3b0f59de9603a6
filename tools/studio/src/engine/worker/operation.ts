// One request, which is advanced in slices so that the worker hears the page in between.
import type { Library } from "virtual:engine-loader";
import type { FromWorker, ToWorker } from "../messages";
import { copyBytes, takeText, withBytes, withText } from "./memory";

const STATES = ["done", "busy", "waiting"] as const;

/** Times are in milliseconds. A helper that has finished waits for the end of a slice. */
const SLICE = 10;
const PROGRESS_EVERY = 50;
const INTERIM_EVERY = 250;
/** Results so far take at most one part in so many of the time, however large they are. */
const INTERIM_RATIO = 20;
const MOST_ORDERS_FOR_A_HELPER = 32;

export class Operation {
  private readonly address: number;
  private ordersOut = 0;
  /** Short runs are handed out several at a time, since an exchange with a helper takes longer than one of them. */
  private ordersForAHelper = 1;
  private progressDue = 0;
  private interimDue = 0;

  constructor(
    private readonly library: Library,
    private readonly asked: Extract<ToWorker, { kind: "begin" }>,
    private readonly tell: (message: FromWorker) => void,
  ) {
    this.address = withText(library, asked.request, (text) => library._orr_operation_begin(text, asked.helpers));
  }

  /** Once it is done, it has told its answer and is freed. While it waits, only an outcome or a cancel moves it on. */
  advance(): (typeof STATES)[number] {
    const state = STATES[this.library._orr_operation_advance(this.address, SLICE / 1000)] ?? "done";
    if (state === "done") {
      const answer = takeText(this.library, this.library._orr_operation_answer(this.address));
      this.library._orr_operation_free(this.address);
      this.tell({ kind: "answer", answer, memory: this.library.HEAPU8.length });
    } else {
      this.handOutOrders();
      this.tellNews();
    }
    return state;
  }

  cancel(): void {
    this.library._orr_operation_cancel(this.address);
    this.tell({ kind: "ending" });
  }

  returnOutcome(outcome: Uint8Array, milliseconds: number): void {
    const { library } = this;
    if (!withBytes(library, outcome, (at) => library._orr_operation_return_outcome(this.address, at, outcome.length)))
      throw new Error("a worker's outcome is garbled");
    this.ordersOut -= 1;
    this.ordersForAHelper = Math.min(1 + Math.floor((4 * SLICE) / milliseconds), MOST_ORDERS_FOR_A_HELPER);
  }

  private handOutOrders(): void {
    while (this.ordersOut < this.asked.helpers * this.ordersForAHelper) {
      const order = copyBytes(this.library, (size) => this.library._orr_operation_take_order(this.address, size));
      if (!order) return;
      this.ordersOut += 1;
      this.tell({ kind: "order", order });
    }
  }

  private tellNews(): void {
    const now = performance.now();
    if (now >= this.progressDue) {
      this.tell({ kind: "progress", share: this.library._orr_operation_progress(this.address) });
      this.progressDue = now + PROGRESS_EVERY;
    }
    if (!this.asked.wantsInterim || now < this.interimDue) return;
    const result = this.library._orr_operation_interim(this.address);
    if (result) this.tell({ kind: "interim", result: takeText(this.library, result) });
    this.interimDue = now + Math.max(INTERIM_EVERY, INTERIM_RATIO * (performance.now() - now));
  }
}
