import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { button, cards, filesOf, fromMenu, modelName, onDisk, QUEUE, textOf, typeInText } from "./files";
import { expect, PAGE, test } from "./studio";

/** No write reaches the database from now on, as when the page closes first. */
const stallDatabase = (page) =>
  page.evaluate(() => {
    IDBObjectStore.prototype.get = () => ({});
  });

async function openRecent(context) {
  const page = await context.newPage();
  await page.goto(PAGE);
  await cards(page, "Recent work").first().click();
  await expect(modelName(page)).toBeVisible();
  return page;
}

function lab(name, ...texts) {
  const models = texts.map((text) => ({ main: "lab.xml", files: { "lab.xml": text } }));
  const json = JSON.stringify({ models }).replaceAll("<", "\\u003c");
  const html = readFileSync(new URL(PAGE), "utf8").replace(/(id="lab">)\{"models": \[\]\}/, (_, tag) => tag + json);
  return pathToFileURL(onDisk(name, html)).href;
}

test("the last keystroke survives a reload and a closed tab", async ({ page, context, studio }) => {
  const large = "1\n".repeat(2e6);
  await studio.open(QUEUE, { "large.csv": large });
  await typeInText(page, "a");
  await button(await openRecent(context), "Gallery").waitFor();
  await page.reload();
  await expect.poll(() => studio.text()).toBe(`${QUEUE}a`);
  await stallDatabase(page);
  await typeInText(page, "b");
  await page.close();
  const files = await filesOf(await openRecent(context));
  expect(files["model.xml"]).toBe(`${QUEUE}ab`);
  expect(files["large.csv"] === large).toBe(true);
});

test("two tabs on one model follow each other, and if they clash both versions stay", async ({
  page,
  context,
  studio,
}) => {
  await studio.open(QUEUE);
  const other = await openRecent(context);
  await typeInText(other, "a");
  await expect.poll(() => studio.text()).toBe(`${QUEUE}a`);

  await stallDatabase(page);
  await typeInText(page, "b");
  await typeInText(other, "c");
  await button(other, "Gallery").click();
  await page.reload();
  await expect.poll(() => studio.text()).toBe(`${QUEUE}ab`);
  await other.reload();
  await expect(cards(other, "Recent work")).toHaveCount(2);
  await cards(other, "Recent work").first().click();
  expect(await textOf(other)).toBe(`${QUEUE}ac`);
});

test("recent work has what was changed, not what was looked at, and deleting is undone", async ({ page, studio }) => {
  await page.getByText("Customers who will not join a long line").click();
  await page.reload();
  await expect(modelName(page)).toHaveText("balking");
  await button(page, "Gallery").click();
  await page.getByText("One server, Poisson arrivals").click();
  await typeInText(page, "a");
  await fromMenu(page, "File", "New model");
  await expect(modelName(page)).toHaveText("untitled");
  await button(page, "Gallery").click();
  await expect(cards(page, "Recent work")).toHaveText([/mm1/]);

  await fromMenu(page, "More for mm1", "Delete");
  await button(page, "Delete").click();
  await expect(cards(page, "Recent work")).toHaveCount(0);
  await button(page, "Undo").click();
  await page.reload();
  await cards(page, "Recent work").click();
  expect(await studio.text("mm1.xml")).toMatch(/\na$/);
});

test("without storage the page says so, and keeps work while it is open", async ({ page, studio }) => {
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    for (const name of ["indexedDB", "localStorage"]) Object.defineProperty(window, name, { get: refuse });
  });
  await page.reload();
  await button(page, "New model").click();
  await typeInText(page, "a");
  await expect(page.getByText("This browser cannot keep your work")).toBeVisible();
  await button(page, "Gallery").click();
  await cards(page, "Recent work").click();
  expect(await studio.text("untitled.xml")).toMatch(/\na$/);
  const [question] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  expect(question.type()).toBe("beforeunload");
  await question.accept();
});

test("each lab opens on its first model with the student's changes, and can be started again", async ({
  page,
  studio,
}) => {
  const bank = QUEUE.replace("shop", "bank");
  const [first, second] = [lab("one.html", QUEUE, bank), lab("two.html", QUEUE.replace("2s", "3s"))];
  await page.goto(first);
  await typeInText(page, "a");
  await page.goto(second);
  await expect.poll(() => studio.text("lab.xml")).toBe(QUEUE.replace("2s", "3s"));
  await page.goto(first);
  await expect.poll(() => studio.text("lab.xml")).toBe(`${QUEUE}a`);
  await button(page, "Gallery").click();
  await expect(cards(page, "This lab")).toHaveText([/shop With your changes/, /bank\s+A small/]);

  await cards(page, "This lab").first().click();
  await button(page, "Teacher's version").click();
  await button(page, "Start again").click();
  await expect.poll(() => studio.text("lab.xml")).toBe(QUEUE);
  await button(page, "Gallery").click();
  await cards(page, "Recent work").click();
  expect(await studio.text("lab.xml")).toBe(`${QUEUE}a`);
});
