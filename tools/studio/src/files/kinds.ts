// A glance at a file, to tell where it should go and what to call it. Reading it properly is the engine's job.
import type { FileContent } from "../engine/request";
import type { Project } from "../state/project";
import { headOf } from "./encoding";
import { stemOf } from "./names";

/** Only the first tag is looked at, so that a model with faults further down is still known for one. */
function firstTag(content: FileContent): string {
  const head = headOf(content).replace(/<!--[^]*?(-->|$)|<[?!][^<>]*>/g, "");
  return /^[\s\]>]*(<[^>"']*(("[^"]*"|'[^']*')[^>"']*)*)/.exec(head)?.[1] ?? "";
}

const TOPOLOGIES = [
  /^\s*NODES( \d+)?\s+label\b/, // REPETITA
  /^\s*\{\s*"(directed|multigraph|graph|nodes|links|edges)"\s*:/, // node-link JSON
  /^\s*\d+ \d+ \d+[^\r\n]*[\r\n][\d\s]*\s[\d.]+[kKMG]?b(ps|\/s) /, // ns-3
];

/** Of the formats that have neither a tag nor a header to be known by. */
export function isListedTopology(name: string, content: FileContent): boolean {
  return /\.(intra|cch)$/i.test(name) || TOPOLOGIES.some((form) => form.test(headOf(content)));
}

export function kindOf(name: string, content: FileContent): "universe" | "class" | "jmt" | "network" | "data" {
  const root = /^<(?:\w+:)?(\w+)/.exec(firstTag(content))?.[1];
  if (root === "universe") return root;
  if (root === "galaxy" || root === "machine" || root === "library") return "class";
  if (root === "archive" || /\.(jsim[gw]?|jmva)$/i.test(name)) return "jmt";
  if (root === "graphml" || root === "network" || /\.(gml|graphml|dot|gv)$/i.test(name)) return "network";
  if (isListedTopology(name, content) || /^\s*DEMANDS( \d+)?\s+label\b/.test(headOf(content))) return "network";
  const header = /^[^#\r\n].*/m.exec(headOf(content).trimStart())?.[0] ?? "";
  const isTable = /\bfrom\b/i.test(header) && /\bto\b/i.test(header);
  const isMatrix = /^"?\w*(bit\/s|bps)"?[,;\t]/i.test(header);
  return root === undefined && (isTable || isMatrix || header.startsWith("?SNDlib")) ? "network" : "data";
}

/** Other Markdown, such as a README, has neither heading. */
export const isLesson = (name: string, content: FileContent): boolean =>
  /\.md$/i.test(name) && typeof content === "string" && /^## (Exercises|Task)\s*$/m.test(content);

/** It holds several classes, and so has no one diagram. */
export const isLibrary = (content: FileContent): boolean => /^<library\b/.test(firstTag(content));

export function describe({ files, main }: Project): { name: string; doc: string } {
  const tag = firstTag(files[main] ?? "").replace(/\/$/, "");
  const root = new DOMParser().parseFromString(`${tag}/>`, "text/xml").documentElement;
  return { name: root.getAttribute("name") || stemOf(main), doc: root.getAttribute("doc") ?? "" };
}
