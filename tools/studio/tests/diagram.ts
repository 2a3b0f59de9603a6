// Finds the parts of the diagram, and handles them as a user does.
import { expect, native } from "./studio";

export const diagram = (page) => page.getByRole("region", { name: "Diagram", exact: true });
export const block = (page, name) => diagram(page).locator(`.react-flow__node[data-id="${name}"]`);
export const port = (page, label) => diagram(page).getByRole("button", { name: label, exact: true });
export const wire = (page, from, to) => port(page, `Wire from ${from} to ${to}`);
export const offered = (page, name) =>
  page.getByRole("region", { name: "Blocks", exact: true }).getByRole("button", { name, exact: true });

export const settled = (page) => expect(diagram(page)).toHaveAttribute("aria-busy", "false");

export async function show(page, studio, text) {
  await studio.open(text);
  await settled(page);
}

/** What the native program makes of a text. */
export const outlineOf = (text, block = null) =>
  native({ command: "outline", arguments: ["model.xml"], options: { block }, files: { "model.xml": text } });

export async function centre(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export const dot = (page, label) => centre(port(page, label).locator(".port-dot"));

/** A point of the canvas, in shares of its width and height. */
export async function spot(page, across, down) {
  const { x, y, width, height } = await diagram(page).boundingBox();
  return { x: x + across * width, y: y + down * height };
}

/** React Flow starts a drag at the first move, so that one is small. */
export async function carry(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x + 3, from.y + 3);
  await page.mouse.move(to.x, to.y, { steps: 2 });
}

export async function drag(page, from, to) {
  await carry(page, from, to);
  await page.mouse.up();
  await settled(page);
}

export async function move(page, name, x, y) {
  const from = await centre(block(page, name));
  await drag(page, from, { x: from.x + x, y: from.y + y });
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settled(page);
}

/** In the window, `share` of the way along. */
export const pointOn = (locator, share) =>
  locator.locator(".wire-line").evaluate((path, share) => {
    const { x, y } = path.getPointAtLength(share * path.getTotalLength()).matrixTransform(path.getScreenCTM());
    return { x, y };
  }, share);

export const placesShown = (page) =>
  diagram(page)
    .locator(".react-flow__node")
    .evaluateAll((nodes) => Object.fromEntries(nodes.map((node) => [node.dataset.id, node.style.transform])));
