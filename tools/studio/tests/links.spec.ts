import { randomBytes } from "node:crypto";
import { deflateSync } from "node:zlib";
import { button, cards, filesOf, modelName, QUEUE } from "./files";
import { expect, PAGE, test } from "./studio";

const linkTo = (project) => `${PAGE}#model=${deflateSync(JSON.stringify(project)).toString("base64url")}`;

test("a link carries a model to another browser, clicked or pasted", async ({ page, browser, studio }) => {
  const others = { "größe.csv": "1\r\n", "raw.bin": { base64: "AP8=" } };
  await studio.open(QUEUE, others);
  await button(page, "Share").click();
  await expect(page.getByText("a click on the link works only here")).toBeVisible();
  const link = await page.getByLabel("Link", { exact: true }).inputValue();

  const friend = await browser.newPage();
  await friend.goto(link);
  await expect.poll(() => filesOf(friend)).toEqual({ "model.xml": QUEUE, ...others });
  await friend.goBack();
  await button(friend, "Open a link…").click();
  const mailed = link.replace(PAGE, "file:///C:/Users/ada/lab.html").replace(/.{72}/g, "$& ");
  await friend.getByLabel("Link", { exact: true }).fill(mailed);
  await friend.keyboard.press("Enter");
  await expect(modelName(friend)).toHaveText("shop");
  await button(friend, "Gallery").click();
  await expect(cards(friend, "Recent work")).toHaveCount(1);
  await friend.close();
});

test("a model that is too large for a link is offered as a file", async ({ page, studio }) => {
  await studio.open(QUEUE, { "noise.csv": randomBytes(20_000).toString("hex") });
  await button(page, "Share").click();
  await expect(page.getByText("too large for a link")).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save as a file").click()]);
  expect(download.suggestedFilename()).toBe("model.zip");
});

test("a damaged or huge link gets a message, and the open model stays", async ({ page, studio }) => {
  await studio.open(QUEUE);
  for (const [link, message] of [
    [linkTo({ main: "m.xml", files: { "m.xml": QUEUE } }).slice(0, -3), "This link is damaged"],
    [linkTo({ main: "constructor", files: {} }), "This link is damaged"],
    [linkTo({ main: "m.xml", files: { "m.xml": 7 } }), "This link is damaged"],
    [linkTo({ main: "m.xml", files: { "m.xml": " ".repeat(5e6) } }), "more than a link may"],
  ]) {
    await page.goto(link);
    await page.getByRole("alert").filter({ hasText: message }).getByRole("button", { name: "Dismiss" }).click();
    expect(await filesOf(page)).toEqual({ "model.xml": QUEUE });
  }
});

test("names and docs from a link stay text", async ({ page, studio }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const text = QUEUE.replace(/"(A small )?shop"/g, `"${markup.replace("<", "&lt;")}"`);
  await page.goto(linkTo({ main: markup, files: { [markup]: text } }));
  await expect(modelName(page)).toHaveText(markup);
  expect(await studio.text(markup)).toBe(text);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
  await button(page, "Gallery").click();
  await expect(cards(page, "Recent work")).toContainText(markup);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});
