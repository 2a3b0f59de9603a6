// A link that carries a model, compressed, in its fragment, which a browser sends to no server.
import type { FileContent } from "../engine/request";
import { type Project, projectOf } from "../state/project";
import { fromBase64, toBase64 } from "./encoding";
import { tidyPath } from "./names";
import { Refusal } from "./refusal";

const MARK = "#model=";
/** Mail and chat programs cut longer links. It also bounds what a link can unpack to. */
const MOST_LETTERS = 16_000;
const MOST_BYTES = 2e6;

export const isLink = (text: string): boolean => text.includes(MARK);

const through = (stream: GenericTransformStream, content: BlobPart): Promise<ArrayBuffer> =>
  new Response(new Blob([content]).stream().pipeThrough(stream)).arrayBuffer();

/** Null if the model is too large. */
export async function makeLink(project: Project): Promise<string | null> {
  const json = new TextEncoder().encode(JSON.stringify(projectOf(project)));
  if (json.length > MOST_BYTES) return null;
  const packed = toBase64(new Uint8Array(await through(new CompressionStream("deflate"), json)));
  const letters = packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return letters.length > MOST_LETTERS ? null : location.href.replace(/#.*/, "") + MARK + letters;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function isContent(value: unknown): value is FileContent {
  if (!isRecord(value)) return typeof value === "string";
  return typeof value.base64 === "string" && toBase64(fromBase64(value.base64)) === value.base64;
}

function isProject(value: unknown): value is Project {
  if (!isRecord(value)) return false;
  const { files, main } = value;
  return (
    isRecord(files) &&
    Object.entries(files).every(([name, content]) => name !== "" && tidyPath(name) === name && isContent(content)) &&
    typeof main === "string" &&
    Object.hasOwn(files, main)
  );
}

/** Whatever stands before the fragment is ignored, so a link from any copy of the Studio will do. */
export async function readLink(link: string): Promise<Project> {
  // Mail breaks a long link into lines, and a sentence may end after it.
  const letters = link.slice(link.indexOf(MARK) + MARK.length).replace(/[\s>.,)"]/g, "");
  const tooLarge = new Refusal("This link holds more than a link may. Ask for the model as a file.");
  if (letters.length > MOST_LETTERS) throw tooLarge;
  try {
    const packed = fromBase64(letters.replaceAll("-", "+").replaceAll("_", "/"));
    const json = await through(new DecompressionStream("deflate"), packed);
    if (json.byteLength > MOST_BYTES) throw tooLarge;
    const project: unknown = JSON.parse(new TextDecoder().decode(json));
    if (isProject(project)) return projectOf(project);
  } catch (error) {
    if (error === tooLarge) throw error;
  }
  throw new Refusal("This link is damaged; perhaps it was cut short. Ask for it again, or for the model as a file.");
}
