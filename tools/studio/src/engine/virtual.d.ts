declare module "virtual:engine" {
  export interface Engine {
    HEAPU8: Uint8Array;
    UTF8ToString(address: number): string;
    _malloc(size: number): number;
    _free(address: number): void;
    _orr_request(request: number, progress: number, context: number): number;
    _orr_answer_free(answer: number): void;
  }
  export const bytes: string;
  export default function loadOrrery(options: { wasmBinary: Uint8Array }): Promise<Engine>;
}
