// Saves a drawing of the page as a file that stands alone, in the light colours.
import { notify } from "../state/notices";
import { download } from "./download";

const INHERITED = `color fill fill-opacity fill-rule stroke stroke-width stroke-opacity stroke-dasharray stroke-linecap
  stroke-linejoin paint-order font-family font-size font-style font-weight font-variant-numeric text-anchor
  visibility`.split(/\s+/);
const INITIAL = { opacity: "1", "dominant-baseline": "auto", "vector-effect": "none" };
/** Browsers refuse canvases much larger than this, in pixels. */
const MOST_SIDE = 16_000;
const MOST_AREA = 16_000_000;

function copyStyles(original: Element, copy: Element, outer: CSSStyleDeclaration | null): void {
  const style = getComputedStyle(original);
  if (style.display === "none" || original.localName === "style") return copy.remove();
  for (const name of ["class", "style", "tabindex"]) copy.removeAttribute(name);
  const keep = (name: string, usual: string | undefined) => {
    const value = style.getPropertyValue(name);
    if (value === usual) copy.removeAttribute(name);
    else copy.setAttribute(name, value);
  };
  for (const name of INHERITED) keep(name, outer?.getPropertyValue(name));
  for (const [name, value] of Object.entries(INITIAL)) keep(name, value);
  const copies = [...copy.children];
  [...original.children].forEach((child, index) => copies[index] && copyStyles(child, copies[index], style));
}

function standAlone(svg: SVGSVGElement): { text: string; width: number; height: number } {
  const { width, height } = svg.getBoundingClientRect();
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const before = svg.style.cssText;
  svg.style.colorScheme = "light";
  svg.style.color = "var(--ink)";
  for (const animation of svg.getAnimations({ subtree: true }))
    if (animation instanceof CSSTransition) animation.finish();
  copyStyles(svg, copy, null);
  svg.style.cssText = before;

  if (!copy.hasAttribute("viewBox")) copy.setAttribute("viewBox", `0 0 ${width} ${height}`);
  copy.setAttribute("width", `${Math.ceil(width)}`);
  copy.setAttribute("height", `${Math.ceil(height)}`);
  copy.setAttribute("style", "background: white");
  return { text: new XMLSerializer().serializeToString(copy), width, height };
}

async function rasterize(picture: Blob, width: number, height: number): Promise<Blob | null> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(picture) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(2, MOST_SIDE / Math.max(width, height), Math.sqrt(MOST_AREA / (width * height)));
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  const context = canvas.getContext("2d");
  if (!context) return null;
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** `svg` must be in the page, until this first returns. `name` has no extension. */
export async function savePicture(svg: SVGSVGElement, name: string, format: "svg" | "png"): Promise<void> {
  const { text, width, height } = standAlone(svg);
  const picture = new Blob([text], { type: "image/svg+xml" });
  const content = format === "svg" ? picture : await rasterize(picture, width, height).catch(() => null);
  if (content) download(`${name}.${format}`, content);
  else notify("The browser cannot make a PNG of this picture. Save it as SVG.", "error");
}
