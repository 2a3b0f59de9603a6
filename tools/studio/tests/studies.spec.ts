import { expectProgramsCsv, field, MM1, openTab, panel, repeated, save, SHORT_MM1, start } from "./answers";
import { expect, source, test } from "./studio";

const plot = (page) => panel(page).locator(".plot > svg");
const dots = (page) => plot(page).locator("circle[aria-label]");
const theory = (page) => plot(page).locator('path[aria-label="theory"]');
const labels = (marks) => marks.evaluateAll((all) => all.map((mark) => mark.getAttribute("aria-label")));

test("two clicks sweep the load, under theory's curve, and any metric can be plotted", async ({ page, studio }) => {
  await studio.open(SHORT_MM1);
  await openTab(page, "Sweep");
  await start(page, "Sweep");
  await expect(dots(page)).toHaveCount(9);
  await expect(plot(page)).toContainText("desk.wait (s)");
  await expect(plot(page)).toContainText("theory, exact");
  const half = dots(page).and(page.locator('[aria-label^="load = 0.5"]'));
  await half.hover({ force: true });
  await expect(plot(page).locator('[aria-label="tip"]')).toContainText("load = 0.5");
  await expect.poll(async () => (await theory(page).getAttribute("d")).split("L").length).toBeGreaterThan(40);

  await field(page, "Plotted metric").selectOption("desk.utilization");
  await expect(plot(page)).toContainText("desk.utilization (%)");
  for (const label of await labels(dots(page))) {
    const [, load, percent, halfWidth] = /= ([\d.]+)\n.*: ([\d.]+)% ± ([\d.]+)%/.exec(label).map(Number);
    expect(Math.abs(percent - 100 * load)).toBeLessThan(2 * halfWidth);
  }
  await panel(page).getByRole("button", { name: "log y" }).click();
  await expect(dots(page)).toHaveCount(9);
  await expectProgramsCsv(page, SHORT_MM1);
  expect(String(await save(page, "Plot as SVG"))).toMatch(/^<svg[^]*theory, exact/);
  expect(String((await save(page, "Plot as PNG")).subarray(1, 4))).toBe("PNG");
});

test("a saved plot says what the sliders set, and that it is out of date", async ({ page, studio }) => {
  await studio.open(SHORT_MM1);
  const tryLoad = async (load) => {
    await openTab(page, "Results");
    await field(page, "Value of load").fill(load);
    await page.keyboard.press("Enter");
    await openTab(page, "Histogram");
  };
  await tryLoad("0.5");
  await start(page, "Measure");
  await expect(plot(page)).toContainText("With load=0.5");
  await expect(plot(page)).not.toContainText("Out of date");
  await tryLoad("0.6");
  expect(String(await save(page, "Plot as SVG"))).toContain("Out of date. With load=0.5");
});

test("a series starts with a metric that has values, and has no warning about the run's means", async ({
  page,
  studio,
}) => {
  await studio.open(source("universes/course/tcp_window.xml"));
  await openTab(page, "Over time");
  await start(page, "Follow");
  await expect(plot(page)).toContainText("down.wait");
  await expect(panel(page).getByRole("alert")).toHaveCount(0);
});

test("a second parameter gives a curve for each value, dashed where theory approximates", async ({ page, studio }) => {
  await studio.open(SHORT_MM1.replace("exponential(1s)", "1s"));
  await openTab(page, "Sweep");
  await field(page, "step").fill("0.4");
  await panel(page).getByRole("button", { name: "A second parameter" }).click();
  await expect(field(page, "Second parameter")).toHaveValue("desk.servers");
  await field(page, "Second list").fill("1, 2");
  await start(page, "Sweep");
  await field(page, "Plotted metric").selectOption("desk.wait");
  await expect(dots(page)).toHaveCount(6);
  await expect(plot(page)).toContainText("desk.servers = 2");
  const dashes = () =>
    theory(page).evaluateAll((all) => all.map((path) => getComputedStyle(path).strokeDasharray !== "none"));
  await expect.poll(dashes).toEqual([false, true]);
});

test("a sweep's points appear as they come, and stay when it is stopped", async ({ page, studio }) => {
  await studio.open(MM1);
  await openTab(page, "Sweep");
  await field(page, "step").fill("0.0005");
  await panel(page).getByRole("button", { name: "Sweep", exact: true }).click();
  await expect(dots(page).first()).toBeAttached();
  await panel(page).getByRole("button", { name: "Stop" }).click();
  await expect(panel(page).getByRole("status")).toHaveText("Partial");
  expect(await dots(page).count()).toBeLessThan(1601);
});

test("a search finds the servers that Erlang's loss formula asks for", async ({ page, studio }) => {
  const model = MM1.replace('"0.8"', '"3"').replace('class="station"', 'class="station" buffer="0"');
  let [servers, loss] = [0, 1];
  while (loss > 0.01) loss = (3 * loss) / (++servers + 3 * loss);
  await studio.open(model);
  await openTab(page, "Size");
  await field(page, "parameter").selectOption("desk.servers");
  await field(page, "Goal 1: metric").selectOption("desk.loss");
  await field(page, "Method").selectOption("analytic");
  await start(page, "Search");
  await expect(panel(page)).toContainText(
    `The least desk.servers that meets desk.loss ≤ 1% is ${servers}, which gives ${(100 * loss).toPrecision(4)}%`,
  );
  await expect(plot(page)).toContainText("missed");
  expect(JSON.parse(await repeated(page, model, "json")).answer).toEqual({ "desk.servers": servers });

  await field(page, "to").fill("3");
  await start(page, "Search");
  await expect(panel(page)).toContainText("No desk.servers in this range meets");
  await field(page, "to").fill("three");
  await page.keyboard.press("Enter");
  await expect(panel(page).getByRole("alert")).toContainText("three");
});

test("two clicks find the greatest load for a wait of a second", async ({ page, studio }) => {
  await studio.open(SHORT_MM1.replace("20000s", "6000s"));
  await openTab(page, "Size");
  await start(page, "Search");
  await expect(panel(page)).toContainText(/The greatest load that meets desk.wait ≤ 1s is 0\.(4[89]|5\b)/);
});

test("two clicks give the histogram of M/M/1's waits", async ({ page, studio }) => {
  await studio.open(MM1);
  await openTab(page, "Histogram");
  await start(page, "Measure");
  await expect(panel(page)).toContainText(/(19|20)(\.\d)?% are exactly 0/);
  const [, end, percent] = /^0 s to (\d+) (?:s|ms): ([\d.]+)%/
    .exec((await labels(plot(page).locator("rect[aria-label]")))[0])
    .map(Number);
  const seconds = end < 100 ? end : end / 1000;
  expect(percent / (80 * (1 - Math.exp(-0.2 * seconds)))).toBeCloseTo(1, 1);
  await field(page, "View").selectOption("Share above");
  await expect(plot(page)).toContainText("Share above (%)");
  await expectProgramsCsv(page, MM1);
});

test("metrics are followed over time, with a band over replications", async ({ page, studio }) => {
  await studio.open(SHORT_MM1);
  await openTab(page, "Over time");
  await start(page, "Follow");
  await expect(plot(page)).toContainText("Time (s)");
  await expect(panel(page)).toContainText("One run");

  await field(page, "Kind of series").selectOption("at");
  await field(page, "Until").fill("50s");
  await start(page, "Follow");
  await field(page, "Plotted metric").selectOption("desk.in_system");
  await expect(panel(page)).toContainText("Mean of 100 runs");
  await expect(plot(page).locator('[aria-label="area"] path')).toHaveAttribute("d", /L/);
  await expectProgramsCsv(page, SHORT_MM1);
});
