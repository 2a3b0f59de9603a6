import { button, cards, fromMenu, modelName, QUEUE, typeInText } from "./files";
import { expect, test } from "./studio";

const boxOf = (page, part) => page.locator(`.frame-${part}`).boundingBox();
const block = (page, name) => page.locator(`.react-flow__node[data-id="${name}"]`);

test("Back and Escape go up through galaxies to the gallery, and a reload stays put", async ({ page, studio }) => {
  const levels = page.getByRole("navigation", { name: "Levels" });
  await studio.open(QUEUE);
  await block(page, "desk").dblclick();
  await expect(levels).toHaveText("shopdesk");
  await page.reload();
  await expect(levels).toHaveText("shopdesk");
  await page.goBack();
  await expect(block(page, "arrivals")).toBeVisible();
  await page.goForward();
  await expect(levels).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(levels).toBeHidden();
  await page.waitForFunction(() => history.state.trail.length === 0);
  await page.goBack();
  await cards(page, "Recent work").click();
  await page.keyboard.press("Escape");
  await expect(modelName(page)).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(cards(page, "Recent work")).toBeVisible();
});

test("undo works in the XML and after a look at the gallery, but a field being typed in keeps its own", async ({
  page,
  studio,
}) => {
  await studio.open(QUEUE);
  await typeInText(page, "a");
  await page.keyboard.press("Control+z");
  expect(await studio.text()).toBe(QUEUE);
  await page.keyboard.press("Control+y");
  const field = page.locator(".frame-palette input");
  await field.pressSequentially("q");
  await page.keyboard.press("Control+z");
  await expect(field).toHaveValue("");
  expect(await studio.text()).toBe(`${QUEUE}a`);
  await button(page, "Gallery").click();
  await cards(page, "Recent work").click();
  await page.keyboard.press("Meta+z");
  expect(await studio.text()).toBe(QUEUE);
});

test("panes are dragged, folded and widened, and that and the theme are remembered", async ({ page, studio }) => {
  await studio.open(QUEUE);
  const [stage, answers] = [await boxOf(page, "stage"), await boxOf(page, "answers")];
  expect(stage.width).toBeGreaterThan(800);
  expect(stage.height).toBeGreaterThan(420);
  await page.mouse.move(600, answers.y);
  await page.mouse.down();
  await page.mouse.move(600, answers.y - 100, { steps: 3 });
  await page.mouse.up();
  await button(page, "Blocks pane").click();
  await button(page, "XML beside the diagram").click();
  await fromMenu(page, "Theme", "Dark");
  await page.reload();
  expect((await boxOf(page, "answers")).height).toBeCloseTo(answers.height + 100, -1);
  await expect(page.locator(".frame-palette")).toBeHidden();
  const text = await boxOf(page, "text");
  expect(text.width).toBeGreaterThan(500);
  expect(text.height).toBeGreaterThan(700);
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});

test("a command is found by name and run, and its shortcut is shown", async ({ page, studio }) => {
  await studio.open(QUEUE);
  await modelName(page).waitFor();
  await page.keyboard.press("Control+k");
  await page.keyboard.type("hide xml");
  await expect(page.getByRole("dialog").getByRole("option")).toHaveText([/Alt\+4/]);
  await page.keyboard.press("Enter");
  await expect(page.locator(".frame-text")).toBeHidden();
  await page.keyboard.press("Alt+4");
  await expect(page.locator(".frame-text")).toBeVisible();
});

test("a fault in one pane leaves the others and the model", async ({ page, studio }) => {
  await studio.open(QUEUE);
  await block(page, "desk").waitFor();
  page.removeAllListeners("console");
  // As an extension might, this takes elements from under React, which fails when it comes to replace them.
  await page.locator(".frame-inspector .frame-content > *").evaluate((pane) => {
    for (const element of [pane, ...pane.querySelectorAll("*")])
      element.removeChild =
        element.insertBefore =
        element.appendChild =
          () => {
            throw new Error("broken on purpose");
          };
  });
  await block(page, "desk").click();
  await expect(page.getByText("ran into a fault")).toHaveCount(1);
  await expect(block(page, "desk")).toBeVisible();
  expect(await studio.text()).toBe(QUEUE);
  await button(page, "Try again").click();
  await expect(page.locator(".frame-inspector")).toContainText("service");
});

test.describe("on a tablet", () => {
  test.use({ viewport: { width: 820, height: 1180 }, hasTouch: true });

  test("the lower panes take turns, and nothing sticks out either way up", async ({ page, studio }) => {
    const fits = () => page.locator(".top-bar").evaluate((bar) => bar.scrollWidth <= innerWidth);
    await studio.open(QUEUE);
    await button(page, "Answers pane").tap();
    expect((await boxOf(page, "answers")).width).toBe(820);
    await block(page, "desk").tap();
    await expect(page.locator(".frame-inspector")).toBeVisible();
    await expect(page.locator(".frame-answers")).toBeHidden();
    expect(await fits()).toBe(true);
    await page.setViewportSize({ width: 1180, height: 820 });
    await button(page, "XML pane").tap();
    await expect(page.locator(".frame-inspector")).toBeHidden();
    expect((await boxOf(page, "stage")).width).toBeGreaterThan(640);
    expect(await fits()).toBe(true);
  });
});
