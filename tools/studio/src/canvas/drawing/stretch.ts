// A scene with blocks and bends moved, for the moment until the engine has routed its wires again.
import type { Point } from "../geometry";
import { boundsOf, distance, isAt, minus, plus, scaled } from "./plane";
import { plainRoute, throughBends, type Anchor } from "./polyline";
import { partAt, type Bends, type Line, type Places, type Scene } from "./scene";

const NOWHERE = { x: 0, y: 0 };

const moved = (anchor: Anchor, shift: Point): Anchor => ({ ...plus(anchor, shift), lead: plus(anchor.lead, shift) });

function stretchedLine(line: Line, first: Point, last: Point, bends: readonly Point[] | undefined): Line {
  const hasBends = !bends || JSON.stringify(bends) === JSON.stringify(line.bends);
  if (isAt(first, NOWHERE) && isAt(last, NOWHERE) && hasBends) return line;
  const [start, end] = [moved(line.start, first), moved(line.end, last)];
  const shiftAt = (share: number) => plus(first, scaled(minus(last, first), share));
  const points =
    line.kind !== "wire" || (isAt(first, last) && hasBends)
      ? line.points.map((point, index) => plus(point, shiftAt(index / (line.points.length - 1))))
      : (throughBends(start, bends ?? line.points.slice(1, -1), end) ?? plainRoute(start, end));
  const labels = line.labels.map((label) => {
    const shift = distance(label, line.start) < distance(label, line.end) ? first : last;
    return { ...plus(label, shift), at: plus(label.at, shift) };
  });
  return { ...line, start, end, points, labels, bounds: boundsOf(points), bends: [...(bends ?? line.bends)] };
}

export function stretched(scene: Scene, places: Places, bends: Bends): Scene {
  const parts = new Map(scene.parts);
  const shifts = new Map<string, Point>();
  for (const [name, at] of places) {
    const part = parts.get(name);
    if (!part || isAt(part.at, at)) continue;
    parts.set(name, partAt(part, at));
    shifts.set(name, minus(at, part.at));
  }
  if (shifts.size + bends.size === 0) return scene;
  const shiftOf = ({ block }: Line["from"]) => shifts.get(block) ?? NOWHERE;
  const lines = [...scene.lines].map(([id, line]): [string, Line] => [
    id,
    stretchedLine(line, shiftOf(line.from), shiftOf(line.to), bends.get(id)),
  ]);
  return { ...scene, parts, lines: new Map(lines) };
}
