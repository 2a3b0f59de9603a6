// Moves real files into the page and out of it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { test } from "./studio";

export const QUEUE = `<universe name="shop" stop="100s" doc="A small shop">
  <star name="arrivals" class="Source" interval="2s"/>
  <star name="desk" class="station" service="1s"/>
  <star name="done" class="Sink"/>
  <connect from="arrivals" to="desk"/>
  <connect from="desk" to="done"/>
</universe>
`;

export function onDisk(name, content) {
  const path = test.info().outputPath(name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** As from the desktop, so folders can be dropped too. */
export async function drop(page, paths, { x = 600, y = 300 } = {}) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x, y, data });
}

export async function saved(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export const filesOf = async (page) =>
  Object.fromEntries(await page.evaluate(() => Object.entries(window.orrery.files())));
export const textOf = async (page) => Object.values(await filesOf(page))[0];
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const modelName = (page) => page.getByRole("button", { name: /^Rename the model/ });
export const cards = (page, shelf) => page.getByRole("region", { name: shelf }).getByRole("listitem");

export async function fromMenu(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole("menu").getByText(item).click();
}

/** At the end of the XML. */
export async function typeInText(page, text) {
  await page.getByLabel(/^Text of /).focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(text);
}
