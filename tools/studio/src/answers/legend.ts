// A legend inside the plot's own SVG, so that it is in an exported picture too.

export interface Key {
  label: string;
  colour: string;
  sign: "dot" | "ring" | "wedge" | "line" | "dashes" | "bar" | "none";
}

const CIRCLE = "M5 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0";
const SIGNS = {
  dot: CIRCLE,
  ring: CIRCLE,
  wedge: "M4 -3h8l-4 7z",
  line: "M0 0h16",
  dashes: "M0 0h6m4 0h6",
  bar: "M4 -4h8v8h-8z",
  none: "",
};
const SIGN_WIDTH = 20;
const GAP = 12;
export const LINE_HEIGHT = 15;
export const FONT = "11px system-ui, sans-serif";

function element(name: string, attributes: Record<string, string | number>): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, String(value));
  return made;
}

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text: string): number {
  if (ruler) ruler.font = FONT;
  return ruler?.measureText(text).width ?? 6 * text.length;
}

/** Its first line starts at `indent`, after the label of the axis. */
export function drawLegend(keys: readonly Key[], indent: number, width: number): { group: SVGElement; lines: number } {
  const group = element("g", { "aria-label": "legend", "text-anchor": "start" });
  let [x, lines] = [indent, 1];
  for (const { label, colour, sign } of keys) {
    const start = sign === "none" ? 0 : SIGN_WIDTH;
    const length = start + textWidth(label);
    if (x + length > width) [x, lines] = [indent, lines + 1];
    const key = element("g", { transform: `translate(${x},${lines * LINE_HEIGHT - 7})` });
    const fill = sign === "dot" || sign === "bar" ? colour : "none";
    key.append(
      element("path", { d: SIGNS[sign], fill, stroke: colour, "stroke-width": 1.5 }),
      Object.assign(element("text", { x: start, dy: "0.32em", fill: start ? "currentColor" : colour }), {
        textContent: label,
      }),
    );
    group.append(key);
    x += length + GAP;
  }
  return { group, lines };
}
