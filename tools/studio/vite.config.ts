// Makes one file, build/studio.html, of the sources and of the engine that tools/build-wasm has compiled.
import { resolve } from "node:path";
import { defineConfig } from "vite";
import { viteSingleFile } from "vite-plugin-singlefile";
import { engine } from "./bundling/engine";
import { licences } from "./bundling/licences";
import { seal } from "./bundling/seal";

const build = resolve("../../build");
const notices = licences([resolve("../../LICENSE"), `${build}/wasm/licences.txt`]);

export default defineConfig({
  plugins: [engine(`${build}/wasm`), viteSingleFile(), notices.collect(), notices.append(), seal()],
  worker: { plugins: () => [engine(`${build}/wasm`), notices.collect()] },
  build: {
    outDir: build,
    emptyOutDir: false,
    rollupOptions: {
      input: "studio.html",
      // React's libraries mark their modules "use client", which means nothing without a server.
      onwarn: (warning, warn) => warning.code === "MODULE_LEVEL_DIRECTIVE" || warn(warning),
    },
    reportCompressedSize: false,
    modulePreload: false,
  },
});
