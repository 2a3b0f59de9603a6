// Offers the compiled engine as the two modules that src/engine/virtual.d.ts declares.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Plugin } from "vite";

export function engine(folder: string): Plugin {
  // The loader ends with its exports for CommonJS and AMD.
  const loader = () => readFileSync(`${folder}/orrery.js`, "utf8").replace(/if \(typeof exports[^]*$/, "");
  const code = () => gzipSync(readFileSync(`${folder}/orrery.wasm`), { level: 9 }).toString("base64");
  const modules = new Map([
    ["virtual:engine-loader", () => `${loader()}\nexport default loadOrrery;`],
    ["virtual:engine-code", () => `export default "${code()}";`],
  ]);
  return {
    name: "orrery-engine",
    resolveId: (id) => (modules.has(id) ? id : null),
    load: (id) => modules.get(id)?.(),
  };
}
