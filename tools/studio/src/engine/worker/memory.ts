// Moves bytes and texts into and out of the library's memory.
import type { Library } from "virtual:engine-loader";

export function orThrow(address: number): number {
  if (!address) throw new Error("out of memory");
  return address;
}

/** Calls `act` with a copy of the bytes, which a zero follows. */
export function withBytes<Result>(library: Library, bytes: Uint8Array, act: (address: number) => Result): Result {
  const address = orThrow(library._malloc(bytes.length + 1));
  library.HEAPU8.set(bytes, address);
  library.HEAPU8[address + bytes.length] = 0;
  const result = act(address);
  library._free(address);
  return result;
}

export function withText<Result>(library: Library, text: string, act: (address: number) => Result): Result {
  return withBytes(library, new TextEncoder().encode(text), act);
}

/** `give` returns an address or 0, and stores a size at the address that it is passed. */
export function copyBytes(library: Library, give: (size: number) => number): Uint8Array | null {
  return withBytes(library, new Uint8Array(4), (size) => {
    const address = give(size);
    return address ? library.HEAPU8.slice(address, address + (library.HEAPU32[size / 4] ?? 0)) : null;
  });
}

/** Reads an answer, and frees it. */
export function takeText(library: Library, address: number): string {
  const text = new TextDecoder().decode(library.HEAPU8.subarray(address, library.HEAPU8.indexOf(0, address)));
  library._orr_answer_free(address);
  return text;
}
