import { expect, source, test } from "./studio";

const MM1 = source("universes/mm1.xml");
const panelOf = (page) => page.getByRole("region", { name: "Parameters" });
const field = (page, name) => panelOf(page).getByRole("textbox", { name, exact: true });
const button = (page, name) => panelOf(page).getByRole("button", { name, exact: true });
const becomes = (studio, text) => expect.poll(() => studio.text()).toBe(text);
const withDesk = (attributes) => MM1.replace('service="exponential(1s)"', attributes);

async function pick(page, className) {
  await page
    .getByRole("textbox", { name: /^Text of/ })
    .getByText(`"${className}"`)
    .click();
  await expect(panelOf(page).getByText(className, { exact: true })).toBeVisible();
}

async function choose(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole("menuitem", { name: item }).click();
}

test("a field applies while it is typed in, keeps its keys, and is one step of undo", async ({ page, studio }) => {
  await studio.open(MM1);
  await pick(page, "station");
  await field(page, "buffer").click();
  await page.keyboard.type("1");
  await becomes(studio, withDesk('service="exponential(1s)" buffer="1"'));
  await page.keyboard.type("0 + ");
  await expect(panelOf(page).getByRole("group", { name: "Parameter buffer" })).toContainText("expected a value");
  await page.keyboard.type("5");
  await expect(panelOf(page).getByText("= 15")).toBeVisible();
  await becomes(studio, withDesk('service="exponential(1s)" buffer="10 + 5"'));
  await page.keyboard.press("Control+z");
  await becomes(studio, MM1);
  await expect(field(page, "buffer")).toBeFocused();
  await expect(field(page, "buffer")).toHaveText("inf");
  await page.keyboard.press("Control+Shift+z");
  await becomes(studio, withDesk('service="exponential(1s)" buffer="10 + 5"'));
});

test("what is typed in a field survives a reload that comes at once", async ({ page, studio }) => {
  await studio.open(MM1);
  await pick(page, "station");
  await field(page, "buffer").click();
  // The pause after a key never ends.
  await page.evaluate(() => void (window.setTimeout = () => 0));
  await page.keyboard.type("12");
  await page.reload();
  await becomes(studio, withDesk('service="exponential(1s)" buffer="12"'));
});

test("what is typed goes to its own block, even if another is picked at once", async ({ page, studio }) => {
  await studio.open(MM1);
  await pick(page, "station");
  await field(page, "Description").pressSequentially("a <b>");
  await pick(page, "Sink");
  await expect.poll(() => studio.text()).toMatch(/service="exponential\(1s\)" doc="a &lt;b(>|&gt;)"\/>/);
  expect(await studio.text()).toContain('<star name="done" class="Sink"/>');
});

test("a new name and a new count keep the panel and the focus", async ({ page, studio }) => {
  await studio.open(MM1);
  await pick(page, "station");
  await field(page, "Name").fill("till");
  await field(page, "servers").click();
  await page.keyboard.type("2");
  await becomes(studio, withDesk('service="exponential(1s)" servers="2"').replaceAll('"desk"', '"till"'));
  await expect(field(page, "servers")).toBeFocused();

  await panelOf(page).getByRole("searchbox").fill("array");
  await field(page, "count").click();
  await page.keyboard.type("2");
  await expect(panelOf(page)).toContainText("applies to all");
  await page.keyboard.type("0");
  await expect.poll(() => studio.text()).toContain('count="20"');
  await expect(field(page, "count")).toBeFocused();
});

test("a choice is a list and a truth a switch, but an expression stays one", async ({ page, studio }) => {
  await studio.open(withDesk('service="1s" preemptive="load > 1"'));
  await pick(page, "station");
  await expect(field(page, "preemptive")).toHaveText("load > 1");
  await panelOf(page).getByRole("combobox", { name: "discipline" }).selectOption("lifo");
  await button(page, "Reset preemptive to its default").click();
  await becomes(studio, withDesk('service="1s" discipline="lifo"'));
  await panelOf(page).getByRole("switch", { name: "preemptive" }).click();
  await becomes(studio, withDesk('service="1s" discipline="lifo" preemptive="true"'));
  await choose(page, "More for preemptive", "Write an expression");
  await expect(field(page, "preemptive")).toBeFocused();
  await page.keyboard.press("End");
  await page.keyboard.type(" and lo");
  await page.getByRole("option", { name: /^load/ }).click();
  await becomes(studio, withDesk('service="1s" discipline="lifo" preemptive="true and load"'));
});

test("a distribution is picked by its shape, and keeps its mean", async ({ page, studio }) => {
  await studio.open(MM1);
  await pick(page, "Source");
  await expect(page.getByRole("figure", { name: "mean 1.25 s, cv 1" })).toBeVisible();
  await choose(page, "Pick a distribution for interval", /^erlang/);
  await field(page, "k of interval").fill("4");
  await expect(page.getByRole("figure", { name: `mean 1.25 s, cv ${1 / Math.sqrt(4)}` })).toBeVisible();
  await becomes(studio, MM1.replace("exponential(1s / load)", "erlang(4, 1s / load)"));
});

test("classes are added to a table, changed and removed", async ({ page, studio }) => {
  const model = (service) => withDesk(`service="${service}"`).replace('"Source"', '"Source" job_class="gold"');
  await studio.open(model("2s"));
  await pick(page, "station");
  await choose(page, "More for service", "Give a value for each class");
  await becomes(studio, model("[gold: 2s, default: 2s]"));
  await field(page, "service of gold").fill("3s *");
  await becomes(studio, model("[gold: 3s *, default: 2s]"));
  await page.keyboard.type(" 2");
  await expect(panelOf(page).getByText("mean 6 s, cv 0")).toBeVisible();
  await choose(page, "Add a class", "A new class");
  await panelOf(page).getByLabel("Class 2").fill("silver");
  await button(page, "Remove gold").click();
  await becomes(studio, model("[silver: 2s, default: 2s]"));
  await button(page, "Remove silver").click();
  await becomes(studio, model("2s"));
});

test("a mean becomes a parameter of the model, with a slider", async ({ page, studio }) => {
  await studio.open(MM1);
  await pick(page, "station");
  await choose(page, "More for service", "Make the mean a parameter of the model");
  await expect(field(page, "service")).toHaveText("exponential(desk_service)");
  expect(await studio.text()).toContain('<param name="desk_service" value="1s"');
  await expect(page.getByRole("slider", { name: /desk_service/ })).toBeVisible();
  await page.keyboard.press("Control+z");
  await becomes(studio, MM1);
});

test("with nothing selected, the universe's times and parameters are edited", async ({ page, studio }) => {
  await studio.open(MM1);
  await field(page, "stop").fill("3kB");
  await expect(field(page, "stop")).toHaveAttribute("aria-invalid", "true");
  await field(page, "stop").fill("1d");
  await field(page, "Name of a new parameter").fill("constructor");
  await page.keyboard.press("Enter");
  await field(page, "constructor").fill("7");
  await button(page, "Details of constructor").click();
  await field(page, "range of constructor").fill("[0, 5]");
  await page.keyboard.press("Enter");
  await expect(panelOf(page).getByRole("group", { name: "Parameter constructor" })).toContainText("at most 5, not 7");
  await button(page, "Remove constructor").click();
  await becomes(studio, MM1.replace("200000s", "1d"));
});

test("inside a built-in galaxy nothing can be changed", async ({ page, studio }) => {
  await studio.open(MM1);
  await pick(page, "station");
  await button(page, "Look inside").click();
  await expect(panelOf(page)).toContainText("station is built in");
  await field(page, "servers").press("7");
  await expect(field(page, "servers")).toHaveText("1");
});
