// Places a sheet's blocks, by ELK's layered method in a worker.
import ELK, { type ElkExtendedEdge, type ElkNode } from "elkjs/lib/elk-api";
import workerText from "elkjs/lib/elk-worker.min.js?raw";
import type { Box, Point } from "../geometry";
import { textWidth, type Figure } from "./figure";
import { flowOf, shortOf } from "./flow";
import { fold } from "./fold";
import type { Places } from "./parts";
import { pinOf, type Link, type LinkEnd, type Plan } from "./plan";
import { boundsOf, GRID, plus, shiftToFree, snap, snapped } from "./plane";
import { layOutStates } from "./stateLayout";

/** Beyond this, the quick ways of placing and ordering are taken. */
const MANY_BLOCKS = 80;
/** ELK's time grows with every column that a wire skips, so among many blocks it is not told of longer ones. */
const MOST_SKIPPED = 4;

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.direction": "RIGHT",
  "elk.aspectRatio": "2",
  "elk.spacing.nodeNode": "20",
  "elk.spacing.edgeNode": "20",
  "elk.spacing.componentComponent": "40",
  "elk.layered.spacing.nodeNodeBetweenLayers": "30",
  "elk.layered.spacing.edgeNodeBetweenLayers": "20",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "10",
};
const FOR_FEW = {
  "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX",
  "elk.layered.considerModelOrder.strategy": "PREFER_EDGES",
};
const FOR_MANY = { "elk.layered.thoroughness": "1" };

let elk: InstanceType<typeof ELK> | undefined;
const workerFactory = () => new Worker(URL.createObjectURL(new Blob([workerText], { type: "text/javascript" })));

/** A figure's extent on the grid, with room for the names on its wires. */
function roomOf({ extent, shape, shapeName, pins }: Figure, ends: readonly LinkEnd[]): Box {
  const named = ends.filter(({ label }) => label !== null);
  const slots = named.filter(({ isMain }) => isMain);
  const labelWidth = Math.max(0, ...slots.map(({ label }) => textWidth(label ?? "", 10)));
  const under = named.length - slots.length;
  const half = snap(
    Math.max(
      extent.width / 2,
      shape.width / 2 + Math.max(GRID, labelWidth, under || shapeName === "router" ? 4 * GRID : 0),
    ),
  );
  // Slots part beyond the captions, and are named after that.
  const fan = slots.length > 1 && pins.some(({ isBus, isInput }) => isBus && !isInput) ? snap(labelWidth) : 0;
  return {
    x: -half,
    y: snap(extent.y),
    width: 2 * half + fan,
    height: snap(extent.height) + 2 * GRID * Math.min(under, 3),
  };
}

function graphOf(plan: Plan): { graph: ElkNode; rooms: Box[] } {
  const figures = [...plan.figures.values()];
  const numbers = new Map(figures.map(({ name }, index) => [name, index]));
  const ends = new Map(figures.map(({ name }): [string, LinkEnd[]] => [name, []]));
  for (const { from, to } of plan.links.values()) for (const end of [from, to]) ends.get(end.block)?.push(end);
  const { forward, backward } = flowOf(plan);
  const turned = new Set(backward.filter(({ from }) => from.slot === null).map(({ from }) => from.block));
  const rooms = figures.map((figure) => {
    const room = roomOf(figure, ends.get(figure.name) ?? []);
    // Other returns pass above a block of the return lane.
    return turned.has(figure.name) ? { ...room, y: room.y - 2 * GRID, height: room.height + 2 * GRID } : room;
  });

  const children = figures.map((figure, index): ElkNode => {
    const { x, y, width, height } = rooms[index] ?? figure.extent;
    const port = (name: string, side: string, at: Point) => ({
      id: `${index} ${name}`,
      ...at,
      layoutOptions: { "elk.port.side": side },
    });
    const under = figure.pins.filter(({ isMain, isWired }) => isWired && !isMain);
    const ports = [
      port("west", "WEST", { x: 0, y: -y }),
      port("east", "EAST", { x: width, y: -y }),
      port("back west", "WEST", { x: 0, y: (figure.shapeName === "router" ? GRID : 0) - y }),

      ...under.map((pin) => port(`at ${pin.x}`, "SOUTH", { x: pin.x - x, y: height })),
    ];
    return { id: `${index}`, width, height, ports, layoutOptions: { "elk.portConstraints": "FIXED_POS" } };
  });

  const portOf = ({ block, port, isMain }: LinkEnd, isInput: boolean, side: string) =>
    `${numbers.get(block)} ${isMain ? side : `at ${pinOf(plan.figures.get(block), port, isInput)?.x}`}`;
  const edge = (source: string, target: string, weight: number) => ({
    sources: [source],
    targets: [target],
    layoutOptions: { "elk.layered.priority.straightness": `${weight}`, "elk.layered.priority.shortness": `${weight}` },
  });
  const weightOf = ({ from, to }: Link) => (from.isMain && to.isMain ? (from.slot === null ? 10 : 4) : 1);
  const isLarge = figures.length > MANY_BLOCKS;
  const edges: ElkExtendedEdge[] = [
    ...(isLarge ? shortOf(forward, MOST_SKIPPED) : forward).map((link) =>
      edge(portOf(link.from, false, "east"), portOf(link.to, true, "west"), weightOf(link)),
    ),
    ...backward.map(({ from, to }) => edge(portOf(to, true, "east"), portOf(from, false, "back west"), 1)),
  ].map((one, index) => ({ id: `wire ${index}`, ...one }));
  const layoutOptions = { ...OPTIONS, ...(isLarge ? FOR_MANY : FOR_FEW) };
  return { graph: { id: "sheet", layoutOptions, children, edges }, rooms };
}

/** A block with no straight wire moves a little, if that spares one a small step. */
function levelled({ links }: Plan, places: Map<string, Point>): Places {
  const main = [...links.values()].filter(({ from, to }) => from.isMain && to.isMain && from.block !== to.block);
  const rise = ({ from, to }: Link) => (places.get(from.block)?.y ?? 0) - (places.get(to.block)?.y ?? 0);
  const level = new Set(main.filter((link) => rise(link) === 0).flatMap(({ from, to }) => [from.block, to.block]));
  for (const link of main) {
    const [at, y] = [places.get(link.to.block), rise(link)];
    if (!at || level.has(link.to.block) || Math.abs(y) > GRID) continue;
    places.set(link.to.block, plus(at, { x: 0, y }));
    level.add(link.to.block);
  }
  return places;
}

export async function layOut(plan: Plan): Promise<Places> {
  if (plan.isMachine) return layOutStates(plan);
  const { graph, rooms } = graphOf(plan);
  elk ??= new ELK({ workerFactory, algorithms: ["layered"] });
  // ELK runs out of stack on chains of some thousand blocks.
  const laid = await elk.layout(graph).catch(() => null);
  const places = [...plan.figures.keys()].map((name, index): [string, Point] => {
    const { x = 200 * index, y = 0 } = laid?.children?.[index] ?? {};
    return [name, snapped({ x: x - (rooms[index]?.x ?? 0), y: y - (rooms[index]?.y ?? 0) })];
  });
  return fold(plan, levelled(plan, new Map(places)));
}

/** Free places for the blocks that have none: beside one that they are wired to, or else beneath all. */
export function placeRest({ figures, links, isMachine }: Plan, known: Places): Places {
  const places = new Map(known);
  const boxOf = (name: string) => {
    const [figure, at] = [figures.get(name), places.get(name)];
    return figure && at ? [plus(figure.extent, at)] : [];
  };
  const taken = [...figures.keys()].flatMap(boxOf);
  const all = boundsOf(taken);
  const gap = (isMachine ? 14 : 5) * GRID;
  let spare = { x: all.x, y: all.y + all.height + 8 * GRID };
  for (const [name, { extent }] of figures) {
    if (places.has(name)) continue;
    const beside = (other: string, side: number) => {
      const [at, figure] = [places.get(other), figures.get(other)];
      return at && figure ? [plus(at, { x: side * ((figure.extent.width + extent.width) / 2 + gap), y: 0 })] : [];
    };
    const [near] = [...links.values()].flatMap(({ from, to }) =>
      to.block === name ? beside(from.block, 1) : from.block === name ? beside(to.block, -1) : [],
    );
    const wish = snapped(near ?? plus(spare, { x: extent.width / 2, y: 0 }));
    if (!near) spare = plus(spare, { x: extent.width + 4 * GRID, y: 0 });
    if (spare.x > all.x + Math.max(all.width, 800)) spare = { x: all.x, y: spare.y + 14 * GRID };
    places.set(name, plus(wish, shiftToFree(plus(extent, wish), taken)));
    taken.push(...boxOf(name));
  }
  return places;
}
