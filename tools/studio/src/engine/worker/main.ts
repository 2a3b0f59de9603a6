// One instance of the library. It carries out one request at a time, or the orders of another worker's request.
import loadOrrery, { type Library } from "virtual:engine-loader";
import { failureOf, type FromWorker, type ToWorker } from "../messages";
import { copyBytes, orThrow, withBytes, withText } from "./memory";
import { Operation } from "./operation";

const tell = (message: FromWorker): void => postMessage(message);

let loaded: Promise<Library> | null = null;
let operation: Operation | null = null;
/** An OrrWorker, or 0. */
let helper = 0;

/** A message to oneself lets those of the page in first, and unlike a timer it is never delayed. */
const reminders = new MessageChannel();
let isReminded = false;

function load(code: WebAssembly.Module): Promise<Library> {
  return new Promise((resolve, reject) => {
    loadOrrery({
      instantiateWasm(imports, receive) {
        WebAssembly.instantiate(code, imports).then(receive).catch(reject);
        return {};
      },
    }).then(resolve, reject);
  });
}

function remind(): void {
  if (!isReminded) reminders.port2.postMessage(null);
  isReminded = true;
}

function advance(): void {
  const state = operation?.advance();
  if (state === "busy") remind();
  if (state === "done") operation = null;
}

function dropHelper(library: Library): void {
  library._orr_worker_free(helper);
  helper = 0;
}

function carryOut(library: Library, order: Uint8Array, request: string | null): void {
  if (request !== null) {
    dropHelper(library);
    helper = orThrow(withText(library, request, (text) => library._orr_worker_new(text)));
  }
  const start = performance.now();
  const outcome = withBytes(library, order, (bytes) =>
    copyBytes(library, (size) => library._orr_worker_run(helper, bytes, order.length, size)),
  );
  if (!outcome) throw new Error("out of memory");
  tell({ kind: "outcome", outcome, milliseconds: performance.now() - start, memory: library.HEAPU8.length });
}

function obey(library: Library, message: ToWorker): void {
  switch (message.kind) {
    case "begin":
      dropHelper(library);
      operation = new Operation(library, message, tell);
      return advance();
    case "cancel":
      operation?.cancel();
      return remind();
    case "outcome":
      operation?.returnOutcome(message.outcome, message.milliseconds);
      return remind();
    case "order":
      return carryOut(library, message.order, message.request);
  }
}

/** After an exception the library's memory is in no known state, so it is never entered again. */
function withLibrary(action: (library: Library) => void): void {
  loaded?.then(action).catch((error: unknown) => {
    loaded = null;
    tell({ kind: "failure", reason: failureOf(error) });
  });
}

reminders.port1.onmessage = () => {
  isReminded = false;
  withLibrary(advance);
};

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.kind === "load") loaded = load(data.code);
  withLibrary((library) => obey(library, data));
};

onmessageerror = () => tell({ kind: "failure", reason: failureOf("this browser cannot pass it to a worker") });
