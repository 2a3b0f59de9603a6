// Gives the finished page a policy under which it loads nothing from outside, and runs no script but its own.
import { createHash } from "node:crypto";
import type { Plugin } from "vite";

const MOST_BYTES = 8_000_000;
/** The policy follows this, which must be among the first 1024 bytes. */
const CHARSET = /<meta charset[^>]*>/;

function policyFor(page: string): string {
  const scripts = [...page.matchAll(/<script([^>]*)>([^]*?)<\/script>/g)];
  const hashes = scripts
    .filter(([, attributes = ""]) => !/type="(application\/json|text\/plain)"/.test(attributes))
    .map(([, , code = ""]) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`);
  return [
    "default-src 'none'",
    `script-src ${hashes.join(" ")} 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data: blob:",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

export function seal(): Plugin {
  return {
    name: "orrery-seal",
    enforce: "post",
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const [page, ...others] = Object.values(bundle);
        if (
          page?.type !== "asset" ||
          typeof page.source !== "string" ||
          others.length > 0 ||
          !CHARSET.test(page.source)
        )
          return this.error(
            `the Studio must be one page that names its charset, not ${Object.keys(bundle).join(", ")}`,
          );
        const policy = `<meta http-equiv="Content-Security-Policy" content="${policyFor(page.source)}" />`;
        page.source = page.source.replace(CHARSET, `$&\n    ${policy}`);
        const bytes = Buffer.byteLength(page.source);
        if (bytes >= MOST_BYTES) this.error(`the page has ${bytes} bytes, and must have fewer than ${MOST_BYTES}`);
      },
    },
  };
}
