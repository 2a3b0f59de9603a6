// Takes one operation's orders, which are replications and points of a sweep, to other workers.
import type { Failure, ToWorker } from "./messages";
import { CORES, type EngineWorker, Lane } from "./pool";

/** Milliseconds for which an order that nobody wants any more may go on, since that is cheaper than a new worker. */
const PATIENCE = 200;

const lane = new Lane(Math.max(1, CORES - 1));

export class Helpers {
  private readonly operation = Symbol();
  /** For each order that is out, how to give it up. */
  private readonly orders = new Map<Uint8Array, () => void>();

  constructor(
    private readonly request: string,
    private readonly onOutcome: (outcome: ToWorker) => void,
    private readonly onFailure: (reason: Failure) => void,
  ) {}

  take(order: Uint8Array): void {
    this.orders.set(
      order,
      lane.borrow((worker) => this.start(worker, order)),
    );
  }

  dismiss(): void {
    for (const giveUp of this.orders.values()) giveUp();
    this.orders.clear();
  }

  private start(worker: EngineWorker, order: Uint8Array): void {
    let deadline: number | undefined;
    const end = () => {
      worker.end();
      lane.giveBack(worker);
    };
    this.orders.set(order, () => (deadline = setTimeout(end, PATIENCE)));
    worker.listener = (message) => {
      clearTimeout(deadline);
      const isWanted = this.orders.delete(order);
      lane.giveBack(worker);
      if (isWanted && message.kind === "outcome") this.onOutcome(message);
      if (isWanted && message.kind === "failure") this.onFailure(message.reason);
    };
    worker.send({ kind: "order", order, request: worker.helps === this.operation ? null : this.request });
    worker.helps = this.operation;
  }
}
