// Places the names of nodes and the figures of links. One that would cover another, or a node, is left out.
import type { Box, Point } from "../canvas/geometry";
import { along, type NodeDot, type MapScene, type Stroke } from "./scene";
import type { MapLink } from "./topology";

export interface MapLabel extends Box {
  text: string;
  block: string;
}

const [NAME_SIZE, FIGURE_SIZE] = [12, 11];
const LONGEST_NAME = 24;
/** Among more dots, only the best connected few have names, which may cover other dots. */
const CROWD = { dots: 300, names: 24 };
/** Figures on more links than these, and names that mind them, would be of no help. */
const MOST_FIGURES = 200;
const CELL = 64;
const SIDES = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [0.8, 0.8],
  [-0.8, 0.8],
  [0.8, -0.8],
  [-0.8, -0.8],
] as const;

const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map<string, number>();

/** At a size of 1, in bold, which is wider. */
function widthOf(text: string): number {
  let width = widths.get(text);
  if (width === undefined) {
    if (ruler) ruler.font = `600 100px ${getComputedStyle(document.body).fontFamily}`;
    widths.set(text, (width = (ruler?.measureText(text).width ?? 70 * text.length) / 100));
  }
  return width;
}

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const around = ({ x, y }: Point, width: number, height: number): Box => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});

/** The boxes that are taken, by the cells of a grid. */
class Room {
  private readonly cells = new Map<number, { box: Box; owner?: MapLink }[]>();

  private *cellsOf({ x, y, width, height }: Box): Generator<number> {
    for (let column = Math.floor(x / CELL); column * CELL <= x + width; column++)
      for (let row = Math.floor(y / CELL); row * CELL <= y + height; row++) yield 1000 * column + row;
  }

  /** What the `own` links have taken does not count. */
  isFree(box: Box, own: (MapLink | undefined)[] = []): boolean {
    for (const cell of this.cellsOf(box))
      if (this.cells.get(cell)?.some((taken) => overlap(box, taken.box) && !own.includes(taken.owner))) return false;
    return true;
  }

  take(box: Box, owner?: MapLink): void {
    const taken = { box, owner };
    for (const cell of this.cellsOf(box)) if (!this.cells.get(cell)?.push(taken)) this.cells.set(cell, [taken]);
  }
}

function roomOnStrokes({ strokes, width, height }: MapScene): Room {
  const room = new Room();
  for (const stroke of strokes.length <= MOST_FIGURES ? strokes : [])
    for (let distance = 0; distance < Math.min(stroke.length, width + height); distance += 7)
      room.take(around(along(stroke, distance), 3, 3), stroke.link);
  return room;
}

function nameOf(dot: NodeDot, scene: MapScene, room: Room, offStrokes: Room, isWanted: boolean): MapLabel | undefined {
  const letters = [...dot.site.name];
  const text = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : dot.site.name;
  const [width, height] = [NAME_SIZE * widthOf(text) + 4, NAME_SIZE + 3];
  const gap = scene.radius + 1;
  const boxes = SIDES.map(([right, down]) => {
    const x = dot.x + right * gap + (Math.sign(right) * width) / 2;
    return around({ x, y: dot.y + down * gap + (Math.sign(down) * height) / 2 }, width, height);
  });
  const isInside = ({ x, y }: Box) => x >= 0 && y >= 0 && x + width <= scene.width && y + height <= scene.height;
  const free = boxes.filter((box) => isInside(box) && room.isFree(box));
  const box = free.find((candidate) => offStrokes.isFree(candidate)) ?? free[0] ?? (isWanted ? boxes[0] : undefined);
  return box && { ...box, text, block: dot.site.block };
}

/** A figure that stands for both directions goes where they meet. */
export interface LoadFigure {
  text: string;
  isShared: boolean;
}

function figureOn(stroke: Stroke, { text, isShared }: LoadFigure, room: Room, offStrokes: Room): MapLabel | undefined {
  const [width, height] = [FIGURE_SIZE * widthOf(text) + 4, FIGURE_SIZE + 3];
  const { from, to, length } = stroke;
  const covered = Math.min((width * length) / Math.abs(to.x - from.x), (height * length) / Math.abs(to.y - from.y));
  if (!(length * (isShared ? 2 : 1) > covered + 26)) return undefined;
  const shares = isShared ? [1, 0.8, 1.2, 0.6, 1.4] : [0.52, 0.65, 0.38];
  const boxes = shares.map((share) => around(along(stroke, share * length), width, height));
  // On another link it would be taken for that one's.
  const box = boxes.find((one) => room.isFree(one) && offStrokes.isFree(one, [stroke.link, stroke.back]));
  return box && { ...box, text, block: stroke.link.block };
}

export function labelsOf(
  scene: MapScene,
  figureOf: (stroke: Stroke) => LoadFigure | null,
  selected: ReadonlySet<string>,
) {
  const [room, offStrokes] = [new Room(), roomOnStrokes(scene)];
  const [names, figures]: [MapLabel[], MapLabel[]] = [[], []];
  const keep = (list: MapLabel[], label: MapLabel | undefined) => label && list.push(label) && room.take(label);
  const isSelected = ({ site }: NodeDot) => selected.has(site.block);
  const named = [...scene.dots.filter(isSelected), ...scene.dots.filter((dot) => !isSelected(dot))];
  if (named.length > CROWD.dots) named.length = CROWD.names;
  for (const dot of named) room.take(around(dot, 1.6 * scene.radius, 1.6 * scene.radius));
  for (const dot of named) keep(names, nameOf(dot, scene, room, offStrokes, names.length === 0 && isSelected(dot)));
  for (const stroke of scene.strokes.length <= MOST_FIGURES ? scene.strokes : []) {
    const figure = figureOf(stroke);
    keep(figures, figure ? figureOn(stroke, figure, room, offStrokes) : undefined);
  }
  return { names, figures };
}
