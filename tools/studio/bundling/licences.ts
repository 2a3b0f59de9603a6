// Ends the page with the licence notices of all that it holds, since it is handed on alone.
import { readdirSync, readFileSync } from "node:fs";
import type { Plugin } from "vite";

interface Package {
  name: string;
  version: string;
  license: string;
}

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8")) as Package;
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const heading = `${name} ${version} (${license}). Source: the npm package, and the repository that it names.`;
  return [heading, ...files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim())].join("\n\n");
}

/** `collect` goes into each build, also a worker's. `files` have the notices of what is no npm package. */
export function licences(files: string[]): Record<"collect" | "append", () => Plugin> {
  const folders = new Set<string>();
  return {
    collect: () => ({
      name: "orrery-collect-licences",
      moduleParsed({ id }) {
        const folder = /^(?:\0)?(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(id)?.[1];
        if (folder) folders.add(folder);
      },
    }),
    append: () => ({
      name: "orrery-append-licences",
      transformIndexHtml: {
        order: "post",
        handler() {
          const notices = [...files.map((file) => readFileSync(file, "utf8")), ...[...folders].sort().map(noticeOf)];
          const text = notices.join("\n\n----------------\n\n").replace(/<(?=\/?script|!--)/gi, "< ");
          const attrs = { type: "text/plain", id: "licences" };
          return [{ tag: "script", attrs, children: `\n${text}\n`, injectTo: "body" }];
        },
      },
    }),
  };
}
