// Has the engine turn a model of JMT's into a universe.
import { request } from "../engine/client";
import type { Files } from "../engine/request";
import { notify } from "../state/notices";
import { openAsNew } from "./keeping";
import { kindOf } from "./kinds";
import { baseOf, folderOf, freeName, stemOf } from "./names";
import { Refusal } from "./refusal";

const MOST_REASONS = 3;

/** The other files come along, as a Replayer may read one. JMT's own stay behind. */
export async function openImported(brought: Files, name: string): Promise<void> {
  const main = freeName(`${folderOf(name)}${stemOf(name)}.xml`, (taken) => Object.hasOwn(brought, taken));
  const { result, diagnostics } = await request<{ text: string }>({
    command: "import",
    arguments: [name],
    options: { output: main },
    files: brought,
  });
  if (!result) {
    const errors = diagnostics.filter(({ severity }) => severity === "error").slice(0, MOST_REASONS);
    const reasons = errors.map(({ line, message }) => `${line ? `Line ${line}: ` : ""}${message}.`);
    throw new Refusal([`${baseOf(name)} cannot be opened.`, ...reasons].join(" "));
  }
  const data = Object.entries(brought).filter(([other, content]) => kindOf(other, content) !== "jmt");
  await openAsNew({ files: { [main]: result.text, ...Object.fromEntries(data) }, main });
  const differs = diagnostics.length > 0 ? " Not all is as in JMT: see the notes at the top of its text." : "";
  notify(`Imported ${baseOf(name)} as ${baseOf(main)}.${differs}`);
}
