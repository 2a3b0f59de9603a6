import { readdirSync } from "node:fs";
import { button, cards, filesOf, modelName } from "./files";
import { expect, native, source, test } from "./studio";

test("the gallery has every lesson in order, every universe and every network", async ({ page, studio }) => {
  const lessons = readdirSync("../../doc/course").filter((name) => /^\d/.test(name));
  const titles = lessons.sort().map((name) => /^# \d+\. (.*)/.exec(source(`doc/course/${name}`))[1]);
  await expect(cards(page, "The course").locator("b")).toHaveText(titles);
  const examples = readdirSync("../../universes", { recursive: true }).filter(
    (name) => /^(?!course).*\.xml$/.test(name) && /^<universe\b/m.test(source(`universes/${name}`)),
  );
  await expect(cards(page, "Examples")).toHaveCount(examples.length);
  const networks = readdirSync("../../config", { withFileTypes: true }).filter((entry) => entry.isDirectory());
  await expect(cards(page, "Networks")).toHaveCount(networks.length);
  await cards(page, "Networks").first().scrollIntoViewIfNeeded();
  await expect(cards(page, "Networks").first()).toContainText("11 nodes and 18 links");
  await cards(page, "The course").first().click();
  await expect.poll(() => studio.text("first_queue.xml")).toBe(source("universes/course/first_queue.xml"));
});

test("a search finds an example, which opens with the file that it reads", async ({ page, studio }) => {
  await page.getByLabel("Search models").fill("no such thing at all xyz");
  await expect(page.getByText("No model matches")).toBeVisible();
  await page.getByLabel("Search models").fill("BURST replays");
  await page.getByRole("listitem").click();
  await expect(modelName(page)).toHaveText("replay");
  expect(await studio.text("replay.csv")).toBe(source("universes/replay.csv"));
  expect(native({ command: "check", arguments: ["replay.xml"], files: await filesOf(page) }).status).toBe(0);
});

test("a new model is named, and its file with it, in one step of undo", async ({ page, studio }) => {
  await button(page, "New model").dblclick({ delay: 60 });
  const blank = await studio.text("untitled.xml");
  await modelName(page).click();
  await page.keyboard.type("bakery\n");
  await expect.poll(() => filesOf(page)).toEqual({ "bakery.xml": blank.replace("untitled", "bakery") });
  await expect(page).toHaveTitle(/^bakery/);
  await page.keyboard.press("Control+z");
  expect(await filesOf(page)).toEqual({ "untitled.xml": blank });
});
