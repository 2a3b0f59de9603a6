// Small pictures of models, made one at a time and only for cards that come into view.
import { type ReactNode, type RefObject, useEffect, useState } from "react";
import { Picture } from "../canvas/drawing/Picture";
import { boundsOf, grown } from "../canvas/drawing/plane";
import { askScene } from "../canvas/drawing/scene";
import { request } from "../engine/client";
import type { Outline } from "../engine/outline";
import type { Files } from "../engine/request";
import { useModel } from "../state/model";

interface Thumbnail {
  picture: ReactNode;
  /** For what has no doc. */
  summary?: string;
}

interface Topology {
  nodes: { x: number; y: number }[];
  links: { from: number; to: number }[];
}

/** Larger models would keep the engine from the one that the user opens, and be a blur anyway. */
const MOST_LETTERS = 100_000;
const MOST_BLOCKS = 60;
/** Of the drawing's own size. */
const LARGEST_SCALE = 0.62;

async function ofNetwork(files: Files, main: string): Promise<Thumbnail | null> {
  const { result } = await request<Topology>({ command: "topology", arguments: [main], files });
  if (!result) return null;
  const { nodes, links } = result;
  const { x, y, width, height } = boundsOf(nodes.map((node) => ({ x: node.x, y: -node.y, width: 0, height: 0 })));
  // The engine lists each direction.
  const pairs = new Set(links.map(({ from, to }) => [from, to].sort().join()));
  const at = (index: number) => `${nodes[index]?.x} ${-(nodes[index]?.y ?? 0)}`;
  const picture = (
    <svg className="card-network" viewBox={`${x} ${y} ${width || 1} ${height || 1}`}>
      <path d={links.map(({ from, to }) => `M${at(from)}L${at(to)}`).join("")} />
      <path d={nodes.map((_, index) => `M${at(index)}h0.01`).join("")} />
    </svg>
  );
  return { picture, summary: `${nodes.length} nodes and ${pairs.size} links` };
}

async function ofTables(files: Files): Promise<Thumbnail | null> {
  if (!("links.csv" in files)) return null;
  const options = { matrix: "matrix.csv", nodes: "nodes.csv" in files ? "nodes.csv" : null, output: "net" };
  const generated = await request({ command: "generate", arguments: ["links.csv"], options, files });
  return ofNetwork(generated.files, "net/network.xml");
}

const builtInClasses = new Promise<Outline["classes"]>((resolve) => {
  useModel.subscribe(({ vocabulary }) => vocabulary && resolve(vocabulary.classes));
});

async function ofModel(files: Files, main: string): Promise<Thumbnail | null> {
  if (Object.values(files).some((file) => (typeof file === "string" ? file : file.base64).length > MOST_LETTERS))
    return null;
  const { result } = await request<Outline>({ command: "outline", arguments: [main], files });
  if (result?.sheet.is_network) return ofNetwork(files, main);
  if (!result?.sheet.blocks.length || result.sheet.blocks.length > MOST_BLOCKS) return null;
  const classes = new Map([...(await builtInClasses), ...result.classes].map((known) => [known.name, known]));
  // Jobs that only pass one machine say less than its states do.
  const machines = result.sheet.blocks.filter((block) => classes.get(block.class ?? "")?.kind === "machine");
  const block = result.sheet.blocks.length <= 3 && machines.length === 1 ? machines[0]?.paths[0] : undefined;
  const inner = block && (await request<Outline>({ command: "outline", arguments: [main], options: { block }, files }));
  const scene = await askScene({ files, main, sheet: (inner ? inner.result : result)?.sheet ?? result.sheet, classes });
  if (!scene) return null;
  const symbols = [...scene.parts.values()].flatMap(({ boxes }) => boxes.slice(0, 1));
  const { x, y, width, height } = grown(
    boundsOf([...symbols, ...[...scene.lines.values()].map(({ bounds }) => bounds)]),
    4,
  );
  const style = { maxWidth: width * LARGEST_SCALE };
  return { picture: <Picture scene={scene} viewBox={`${x} ${y} ${width} ${height}`} style={style} /> };
}

const made = new WeakMap<Files, Thumbnail | null>();
const inView = new Map<Element, () => Promise<void>>();
let queue = Promise.resolve();

/** In reading order, which is not the order in which the browser tells of them. */
async function makeNext(): Promise<void> {
  const [first] = [...inView].sort(([one], [other]) =>
    one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1,
  );
  if (!first) return;
  inView.delete(first[0]);
  await first[1]();
}

export function useThumbnail(
  card: RefObject<Element | null>,
  files: Files,
  main: string | null,
): Thumbnail | null | undefined {
  const [thumbnail, setThumbnail] = useState(() => made.get(files));
  useEffect(() => {
    let isWanted = true;
    const make = async () => {
      if (isWanted && !made.has(files))
        made.set(files, await (main === null ? ofTables(files) : ofModel(files, main)).catch(() => null));
      if (isWanted) setThumbnail(made.get(files));
    };
    const observer = new IntersectionObserver((seen) => {
      for (const { target, isIntersecting } of seen) {
        if (isIntersecting) inView.set(target, make);
        else inView.delete(target);
      }
      queue = queue.then(() => new Promise((resume) => setTimeout(resume))).then(makeNext);
    });
    if (card.current) observer.observe(card.current);
    return () => {
      isWanted = false;
      observer.disconnect();
    };
  }, [card, files, main]);
  return thumbnail;
}
