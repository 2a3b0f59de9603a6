// Which wires lead forward, so that the main flow runs to the right. A layout program would break loops anywhere.
import type { Figure } from "./figure";
import type { Link, Plan } from "./plan";

export interface Flow {
  forward: Link[];
  /** The wires of blocks that only lead back from a branching, and so stand in the return lane. */
  backward: Link[];
}

function groupBy(links: readonly Link[], end: "from" | "to"): Map<string, Link[]> {
  const groups = new Map<string, Link[]>();
  for (const link of links) {
    const group = groups.get(link[end].block);
    if (group) group.push(link);
    else groups.set(link[end].block, [link]);
  }
  return groups;
}

/** The lower, the better a place to start from. */
function startRank({ shapeName, name }: Figure, isFed: boolean): number {
  if (shapeName === "source" || (shapeName === "port" && name === "in")) return isFed ? 1 : 0;
  return !isFed ? 2 : shapeName === "router" ? 3 : 4;
}

/** By a depth-first search, with its own stack since a chain may be long. */
function loopClosers(starts: readonly string[], leaving: ReadonlyMap<string, Link[]>): Set<Link> {
  const closers = new Set<Link>();
  const [seen, onPath] = [new Set<string>(), new Set<string>()];
  const path: { block: string; rest: Link[] }[] = [];
  const visit = (block: string) => {
    if (seen.has(block)) return;
    seen.add(block);
    onPath.add(block);
    path.push({ block, rest: (leaving.get(block) ?? []).toReversed() });
  };
  for (const start of starts) {
    visit(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const link = top.rest.pop();
      if (!link) {
        onPath.delete(top.block);
        path.pop();
      } else if (onPath.has(link.to.block)) closers.add(link);
      else visit(link.to.block);
    }
  }
  return closers;
}

export function flowOf({ figures, links }: Plan): Flow {
  const plainness = ({ from, to }: Link) => Number(from.isMain) + 2 * Number(to.isMain);
  const all = [...links.values()].sort((a, b) => plainness(b) - plainness(a));
  const [leaving, entering] = [groupBy(all, "from"), groupBy(all, "to")];
  const rank = (figure: Figure) => startRank(figure, entering.has(figure.name));
  const starts = [...figures.values()].sort((a, b) => rank(a) - rank(b)).map(({ name }) => name);
  const closers = loopClosers(starts, leaving);

  const only = (group: Link[] = []) => (group.length === 1 ? group[0] : undefined);
  const branches = (block: string) => ["router", "switch"].includes(figures.get(block)?.shapeName ?? "");
  const backward = [...closers].flatMap((closer) => {
    const way = [closer];
    for (let { block } = closer.from; !branches(block);) {
      const feeds = entering.get(block) ?? [];
      const feed = feeds.every(({ from }) => branches(from.block)) ? feeds[0] : only(feeds);
      const isLoopItself = feeds.some((one) => closers.has(one) || one.from.block === closer.to.block);
      if (!feed || !only(leaving.get(block)) || isLoopItself) return [];
      way.push(...feeds);
      block = feed.from.block;
    }
    return way.length > 1 && closer.to.isMain ? way : [];
  });
  const turned = new Set(backward);
  return { forward: [...links.values()].filter((link) => !closers.has(link) && !turned.has(link)), backward };
}

/** Those of `forward` that skip at most `most` columns. */
export function shortOf(forward: readonly Link[], most: number): Link[] {
  const [leaving, entering] = [groupBy(forward, "from"), groupBy(forward, "to")];
  const waiting = new Map([...entering].map(([block, links]) => [block, links.length]));
  const columns = new Map<string, number>();
  const columnOf = (block: string) => columns.get(block) ?? 0;
  const ready = [...leaving.keys()].filter((block) => !entering.has(block));
  for (const block of ready)
    for (const { to } of leaving.get(block) ?? []) {
      columns.set(to.block, Math.max(columnOf(to.block), columnOf(block) + 1));
      waiting.set(to.block, (waiting.get(to.block) ?? 0) - 1);
      if (waiting.get(to.block) === 0) ready.push(to.block);
    }
  return forward.filter(({ from, to }) => columnOf(to.block) - columnOf(from.block) <= most + 1);
}
