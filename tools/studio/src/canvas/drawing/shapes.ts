// The symbols of doc/pictures.md, each about its centre and facing right.
import type { ClassInfo } from "../../engine/outline";
import type { Box } from "../geometry";

export const HEIGHT = 40;
export const SLOTS = 6;

export interface Shape {
  /** A multiple of twice the grid, so that its sides lie on that. */
  width: number;
  /** SVG path data of all but the slots. */
  outline: string;
  /** Drawn over the outline. */
  detail?: string;
  slots?: Box;
  /** Where the figure of its load stands. */
  middle?: number;
  /** How far inside its box the outline lies, on the wires' line. */
  inset?: [left: number, right: number];
  /** The outline's lower edge. */
  bottom: (x: number) => number;
}

const circle = (x: number) => `M${x - 20} 0a20 20 0 1 0 40 0a20 20 0 1 0-40 0Z`;
const dot = (x: number) => `M${x - 5} 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0Z`;
const rounded = (half: number, y: number, radius: number): string => {
  const corner = (right: number, down: number) => `a${radius} ${radius} 0 0 1 ${right * radius} ${down * radius}`;
  const [x, side] = [half - radius, y - radius];
  return `M${-x} ${-y}H${x}${corner(1, 1)}V${side}${corner(-1, 1)}H${-x}${corner(-1, -1)}V${-side}${corner(1, -1)}Z`;
};
const underCircle = (x: number) => Math.sqrt(Math.max(0, 400 - x * x));
const slots = (x: number): Box => ({ x, y: -14, width: 60, height: 28 });

const SHAPES = {
  source: { width: 40, outline: "M-20-18H4L20 0 4 18H-20Z", middle: -3, bottom: (x) => Math.min(18, 22.5 - 1.125 * x) },
  sink: { width: 40, outline: "M-22-16H22L13 16H-13Z", inset: [2.5, 2.5], bottom: () => 16 },
  server: { width: 40, outline: circle(0), bottom: underCircle },
  queue: { width: 60, outline: "", slots: slots(-30), bottom: () => 14 },
  station: {
    width: 100,
    outline: circle(30),
    slots: slots(-50),
    middle: 30,
    bottom: (x) => (x <= 10 ? 14 : underCircle(x - 30)),
  },
  router: {
    width: 40,
    outline: "M-20-10-10-20H10L20-10V10L10 20H-10L-20 10Z",
    bottom: (x) => Math.min(20, 30 - Math.abs(x)),
  },
  switch: { width: 40, outline: "M-20 0 0-20 20 0 0 20Z", bottom: (x) => 20 - Math.abs(x) },
  delay: { width: 60, outline: "M-18-12H18a12 12 0 0 1 0 24H-18a12 12 0 0 1 0-24Z", bottom: () => 12 },
  place: { width: 40, outline: circle(0), bottom: underCircle },
  transition: { width: 20, outline: "M-7-20H7V20H-7Z", inset: [3, 3], bottom: () => 20 },
  /** A transition that takes no time. */
  bar: { width: 20, outline: "M-2.5-20H2.5V20H-2.5Z", inset: [7.5, 7.5], bottom: () => 20 },
  resource: {
    width: 40,
    outline: "M-20-14a20 6 0 0 1 40 0V14a20 6 0 0 1-40 0Z",
    detail: "M-20-14a20 6 0 0 1 40 0a20 6 0 0 1-40 0Z",
    bottom: () => 20,
  },
  activity: { width: 80, outline: rounded(40, 17, 9), bottom: () => 17 },
} satisfies Record<string, Shape>;

export type ShapeName = keyof typeof SHAPES | "block" | "galaxy" | "machine" | "state" | "unknown" | "port";

export function shapeNameOf(info: ClassInfo | undefined): ShapeName {
  if (!info) return "unknown";
  const isGalaxy = info.kind === "galaxy";
  if (info.symbol === "queue" && isGalaxy) return "station";
  if (info.symbol && Object.hasOwn(SHAPES, info.symbol)) return info.symbol as ShapeName;
  return info.kind === "star" ? "block" : info.kind;
}

/** Only the plain shapes stretch to `room`, and a switch with many ports. */
export function shapeOf(name: ShapeName, room = 0): Shape {
  const width = Math.max(name === "port" ? 40 : 60, Math.ceil(room / 20) * 20);
  const half = width / 2;
  const box = (y: number): Shape => ({ width, outline: `M${-half} ${-y}H${half}V${y}H${-half}Z`, bottom: () => y });
  if (name === "block" || name === "unknown") return box(17);
  if (name === "galaxy") return { ...box(20), detail: `M${-half - 4}-15h10v6h-10ZM${-half - 4} 9h10v6h-10Z` };
  if (name === "machine")
    return {
      ...box(20),
      outline: rounded(half, 20, 9),
      detail: `M-12-4Q0-14 12-4Q0-14-12-4ZM-12 4Q0 14 12 4Q0 14-12 4Z${dot(-14)}${dot(14)}`,
    };
  if (name === "switch" && width >= 80)
    return {
      width,
      outline: `M${-half} 0 ${20 - half}-20H${half - 20}L${half} 0 ${half - 20} 20H${20 - half}Z`,
      bottom: (x) => Math.min(20, half - Math.abs(x)),
    };
  if (name === "state") return { ...box(HEIGHT / 2), outline: rounded(half, HEIGHT / 2, HEIGHT / 2) };
  if (name === "port") return { ...box(10), outline: `M${-half}-10H${half - 7}L${half} 0 ${half - 7} 10H${-half}Z` };
  return SHAPES[name];
}
