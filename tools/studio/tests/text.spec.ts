import { expect, source, test } from "./studio";

const MM1 = source("universes/mm1.xml");
const editorOf = (page) => page.getByRole("textbox", { name: /^Text of/ });
const problemsOf = (page) => page.getByRole("region", { name: "Problems" });
const panelOf = (page) => page.getByRole("region", { name: "Parameters" });
const options = (page) => page.locator(".cm-completionLabel");

async function open(page, studio, text, others = {}) {
  await studio.open(text, others);
  await expect(problemsOf(page)).not.toContainText("Reading");
}

/** Lines count from 1. */
async function goToEndOf(page, line) {
  await editorOf(page)
    .locator(".cm-line")
    .nth(line - 1)
    .click();
  // A wrapped line ends twice.
  for (const key of ["End", "End", "End"]) await page.keyboard.press(key);
}

async function complete(page, typed, label) {
  await page.keyboard.type(typed);
  const option = options(page).getByText(label, { exact: true });
  await expect(page.locator(".cm-tooltip-autocomplete-disabled")).toHaveCount(0);
  await option.click();
}

test("typing keeps every other byte, and one undo takes back a burst", async ({ page, studio }) => {
  const text = '\uFEFF<universe stop="1s" doc="😀">\r\n<!-- a -->\n<!-- b -->\r<!-- c -->\r\n</universe>';
  await open(page, studio, text);
  await goToEndOf(page, 4);
  await page.keyboard.press("ArrowLeft");
  for (const key of ["ArrowLeft", "ArrowLeft", "x", "y", "Enter", "z"]) await page.keyboard.press(key);
  expect(await studio.text()).toMatch(
    /^\uFEFF<universe stop="1s" doc="😀">\r\n<!-- a -->\n<!-- b -->\r<!-- c xy\r\n *z-->\r\n<\/universe>$/,
  );
  await page.keyboard.press("Control+z");
  expect(await studio.text()).toBe(text);
  await expect(editorOf(page)).not.toContainText("xy");
  await page.keyboard.press("Control+y");
  await expect(editorOf(page)).toContainText("xy");
});

test("a block and its wire can be written by completion alone", async ({ page, studio }) => {
  await open(page, studio, MM1);
  await goToEndOf(page, 7);
  await page.keyboard.press("Enter");
  await page.keyboard.type("<");
  await expect(options(page).filter({ hasText: /^connect$/ })).toBeVisible();
  await expect(options(page).filter({ hasText: /^input$/ })).toHaveCount(0);
  await complete(page, "st", "star");
  await page.keyboard.type("lag");
  await page.keyboard.press("Tab");
  await complete(page, "Del", "Delay");
  await page.keyboard.press("Tab");
  await complete(page, " ti", "time");
  await complete(page, "expon", "exponential");
  await complete(page, "1s * lo", "load");
  await page.keyboard.press("Escape");

  await goToEndOf(page, 8);
  await page.keyboard.press("Enter");
  await complete(page, "<con", "connect");
  await expect(options(page)).toHaveText(["arrivals", "desk", "lag"]);
  await page.keyboard.type("desk.");
  await expect(options(page)).toHaveText(["out", "dropped", "abandoned", "admitted", "cancelled"]);
  await complete(page, "dr", "dropped");
  await page.keyboard.press("Tab");
  await complete(page, "la", "lag");
  expect(await studio.text()).toContain(
    '  <star name="lag" class="Delay" time="exponential(1s * load)"/>\n  <connect from="desk.dropped" to="lag"/>\n',
  );
});

test("a slip is underlined after wide characters, and one click mends it", async ({ page, studio }) => {
  const slips = [
    ['doc="😀😀" servce="1s"', "servce", "service"],
    ['service="1s / lod"', "lod", "load"],
    ['service="1s" discipline="lfio"', "lfio", "lifo"],
  ].map(([attributes, ...words]) => [MM1.replace('service="exponential(1s)"', attributes), ...words]);
  slips.push(
    [MM1.replace('"Sink"', '"Sinc"'), "Sinc", "Sink"],
    [MM1.replace('to="done"', 'to="dnoe"'), "dnoe", "done"],
  );
  for (const [text, wrong, right] of slips) {
    await open(page, studio, text.replaceAll("\n", "\r\n"));
    await expect(page.locator(".cm-lintRange-error")).toHaveText(wrong);
    await problemsOf(page)
      .getByRole("button", { name: `Change to ${right}` })
      .click();
    await expect(problemsOf(page)).toHaveText("No problems");
    expect(await studio.text()).toBe(text.replace(wrong, right).replaceAll("\n", "\r\n"));
  }
});

test("a problem leads to its place in another file", async ({ page, studio }) => {
  const part = '<galaxy name="part">\n<input name="in"/>\n<star name="s" class="Sinc"/>\n</galaxy>';
  await open(page, studio, MM1.replace('"Sink"', '"part"'), { "part.xml": part });
  await problemsOf(page)
    .getByRole("button", { name: /part\.xml:3/ })
    .click();
  await expect(page.getByRole("textbox", { name: "Text of part.xml" })).toBeFocused();
  await page.keyboard.type("x");
  expect(await studio.text("part.xml")).toBe(part.replace("class", "xclass"));
});

test("the cursor selects, and a selection elsewhere is shown in the text", async ({ page, studio }) => {
  await open(
    page,
    studio,
    MM1.replace('  <star name="arrivals"', `${"\n".repeat(200)}$&`).replace(
      "<param",
      '<connect from="arrivals" to="done"/>\n$&',
    ),
  );
  await goToEndOf(page, 2);
  await panelOf(page).getByRole("button", { name: "done.in" }).click();
  await expect(page.locator(".text-selected").first()).toBeInViewport();
  expect((await page.locator(".text-selected").allTextContents()).join("")).toBe('<star name="done" class="Sink"/>');
  await editorOf(page).getByText("station").click();
  await expect(panelOf(page).getByRole("textbox", { name: "Name" })).toHaveValue("desk");
});

test("the layout starts folded, docs show on hover, and Tab leaves", async ({ page, studio }) => {
  await open(page, studio, MM1.replace("</universe>", '<layout>\n<place block="desk" x="777" y="0"/>\n</layout>\n$&'));
  await editorOf(page).getByText("service", { exact: true }).hover();
  await expect(page.locator(".cm-documentation")).toContainText("How long a job takes");
  await editorOf(page).press(" ");
  await expect(page.locator(".cm-documentation")).toBeHidden();
  await expect(editorOf(page)).not.toContainText("777");
  await page.locator(".cm-foldPlaceholder").click();
  await expect(editorOf(page)).toContainText("777");
  await goToEndOf(page, 1);
  await page.keyboard.press("Tab");
  await expect(editorOf(page)).not.toBeFocused();
});

test("a built-in galaxy, a huge file and a binary one are shown and cannot be changed", async ({ page, studio }) => {
  await open(page, studio, MM1, { "big.csv": "1,2\n".repeat(1_100_000), "a.pcap": { base64: "AP8A" } });
  await goToEndOf(page, 4);
  await panelOf(page).getByRole("button", { name: "Look inside" }).click();
  await expect(editorOf(page)).toContainText('<galaxy name="station"');
  await editorOf(page).press("~");
  await expect(editorOf(page)).not.toContainText("~");
  await page.getByRole("tab", { name: "big.csv" }).click();
  await expect(page.getByText("the start of 4,400,000 characters")).toBeVisible();
  await editorOf(page).press("x");
  expect(await page.evaluate(() => window.orrery.files()["big.csv"].length)).toBe(4_400_000);
  await page.getByRole("tab", { name: "a.pcap" }).click();
  await expect(page.getByText("3 B that are not text")).toBeVisible();
  expect(await studio.text()).toBe(MM1);
});

test("a click on a block of another level takes the canvas there", async ({ page, studio }) => {
  const galaxy =
    '<galaxy name="part"><input name="in"/><star name="end" class="Sink"/><connect from="in" to="end"/></galaxy>';
  await open(page, studio, `<universe stop="1s">\n${galaxy}\n<star name="p" class="part"/>\n</universe>`);
  await editorOf(page).getByText('"Sink"').click();
  await expect(panelOf(page).getByRole("textbox", { name: "Name", exact: true })).toHaveValue("end");
  await editorOf(page).getByText('"p"').click();
  await expect(panelOf(page).getByRole("textbox", { name: "Name", exact: true })).toHaveValue("p");
});

test("a change from elsewhere keeps the cursor, and a new layout comes folded", async ({ page, studio }) => {
  await open(page, studio, MM1.replaceAll("\n", "\r\n"));
  await goToEndOf(page, 7);
  const block = page.locator(".react-flow__node").filter({ hasText: "arrivals" });
  await block.hover();
  const { x, y } = await block.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x, y + 90, { steps: 4 });
  await page.mouse.up();
  await expect.poll(() => studio.text()).toContain("<layout");
  await panelOf(page).getByRole("textbox", { name: "mean of interval" }).fill("12345s");
  await expect(editorOf(page)).toContainText("exponential(12345s)");
  await editorOf(page).focus();
  await page.keyboard.type("  ");
  expect(await studio.text()).toContain('to="done"/>  \r\n');
  await expect(page.locator(".cm-foldPlaceholder")).toHaveCount(1);
});
