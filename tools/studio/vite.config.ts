import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { defineConfig, type Plugin } from "vite";
import { viteSingleFile } from "vite-plugin-singlefile";

const build = resolve("../../build");

/** Emscripten's loader as a module, with the engine's bytes. */
const engine = (): Plugin => ({
  name: "orrery-engine",
  resolveId: (id) => (id === "virtual:engine" ? id : null),
  load: (id) =>
    id === "virtual:engine"
      ? `${readFileSync(`${build}/wasm/orrery.js`, "utf8").replace(/if \(typeof exports[^]*$/, "")}
         export default loadOrrery;
         export const bytes = "${readFileSync(`${build}/wasm/orrery.wasm`, "base64")}";`
      : null,
});

export default defineConfig({
  plugins: [viteSingleFile()],
  worker: { plugins: () => [engine()] },
  build: { outDir: build, emptyOutDir: false, rollupOptions: { input: "studio.html" }, reportCompressedSize: false },
});
