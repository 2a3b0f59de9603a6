// What vite.config.ts makes of build/wasm.

declare module "virtual:engine-loader" {
  /** The functions of <orrery/orrery.h>. A pointer is a number. */
  export interface Library {
    HEAPU8: Uint8Array;
    HEAPU32: Uint32Array;
    _malloc(size: number): number;
    _free(address: number): void;
    _orr_answer_free(answer: number): void;
    _orr_operation_begin(request: number, remoteWorkers: number): number;
    _orr_operation_advance(operation: number, seconds: number): number;
    _orr_operation_progress(operation: number): number;
    _orr_operation_cancel(operation: number): void;
    _orr_operation_interim(operation: number): number;
    _orr_operation_answer(operation: number): number;
    _orr_operation_free(operation: number): void;
    _orr_operation_take_order(operation: number, size: number): number;
    _orr_operation_return_outcome(operation: number, outcome: number, size: number): number;
    _orr_worker_new(request: number): number;
    _orr_worker_run(worker: number, order: number, orderSize: number, outcomeSize: number): number;
    _orr_worker_free(worker: number): void;
  }
  export default function loadOrrery(options: {
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object;
  }): Promise<Library>;
}

declare module "virtual:engine-code" {
  /** The WebAssembly, compressed by gzip, in base64. */
  const code: string;
  export default code;
}
