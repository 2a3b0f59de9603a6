// A request as JSON. One change sets off many requests with the same files, which can be huge, so those are spelt once.
import type { EngineRequest, Files } from "./request";

let last = { parts: [] as unknown[], text: "{}" };

function spellFiles(files: Files): string {
  const parts = Object.entries(files).flatMap(([name, content]) =>
    typeof content === "string" ? [name, content] : [name, JSON.stringify(content), null],
  );
  if (parts.length !== last.parts.length || parts.some((part, index) => part !== last.parts[index]))
    last = { parts, text: JSON.stringify(files) };
  return last.text;
}

export function spellRequest({ files, ...rest }: EngineRequest): string {
  const others = JSON.stringify(rest).slice(1, -1);
  return `{${others}${others && ","}"files":${spellFiles(files ?? {})}}`;
}
