import { expectProgramsCsv, field, inShell, MM1, panel, row, run, save, settled, SHORT_MM1 } from "./answers";
import { expect, native, source, test } from "./studio";

const ask = (command, model, options = {}) =>
  native({ command, arguments: ["model.xml"], files: { "model.xml": model }, options });
const cells = (page, path) => row(page, path).getByRole("cell");
const block = (page, name) => page.locator(".react-flow__node").filter({ hasText: name });

async function setOptions(page, options) {
  await page.getByRole("button", { name: "Run options" }).click();
  for (const [name, value] of Object.entries(options))
    await page.getByRole("form", { name: "Run options" }).getByLabel(name, { exact: true }).fill(value);
  await page.getByRole("button", { name: "Run with these" }).click();
}

async function find(page, path) {
  await field(page, "Find a metric").fill(path);
  return cells(page, path);
}

test("a run gives the program's figures, with theory beside them and details on demand", async ({ page, studio }) => {
  await studio.open(MM1);
  await expect(field(page, "load")).toBeVisible();
  await page.keyboard.press("Control+Enter");
  const [, value, interval] = ask("run", MM1, { show: "desk.wait", format: "table" })
    .text.trim()
    .split("\n")
    .at(-1)
    .split(/ {2,}/);
  await expect(cells(page, "desk.wait")).toContainText([value, interval, "4 s", "+0.1%"]);
  await row(page, "desk.wait").getByRole("button").click();
  await expect(row(page, "desk.wait")).toContainText("exact: M/M/1");
  await expect(row(page, "desk.wait_max")).toHaveCount(0);
  await panel(page)
    .getByRole("row", { name: /^desk \d+ more/ })
    .getByRole("button", { name: /more/ })
    .click();
  await expect(row(page, "desk.wait_max")).toContainText("no interval");
  await expect((await find(page, "done.latency")).nth(2)).toHaveText("5 s");
  await expect(row(page, "desk.wait")).toHaveCount(0);
});

test("approximate theory is marked, and flagged where compare flags it", async ({ page, studio }) => {
  const model = MM1.replace("exponential(1s / load)", "erlang(4, 2s)").replace(
    "exponential(1s)",
    "uniform(0.5s, 1.5s)",
  );
  const flags = ask("compare", model, { method: "analytic" }).result.differences.analytic;
  expect([flags["desk.wait"].unexplained, flags["desk.utilization"].unexplained]).toEqual([true, false]);
  await studio.open(model);
  await run(page);
  await expect(row(page, "desk.wait")).toContainText(/≈.*% !/);
  await expect(row(page, "desk.utilization")).not.toContainText("!");
});

test("a model without a formula says why", async ({ page, studio }) => {
  const model = SHORT_MM1.replace('class="station"', 'class="station" discipline="sjf"');
  await studio.open(model);
  await run(page);
  await expect(panel(page)).toContainText(/No theory for this model: .*shortest job first/);
});

test("a dragged slider reruns the model, and is kept or reset", async ({ page, studio }) => {
  await studio.open(SHORT_MM1);
  const slider = field(page, "load");
  const { x, y, width, height } = await slider.boundingBox();
  await page.mouse.move(x + 0.78 * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.3 * width, y + height / 2, { steps: 15 });
  await page.mouse.up();
  await settled(page);
  const load = Number(await slider.inputValue());
  expect(load).toBeLessThan(0.4);
  await expect(cells(page, "desk.utilization").nth(2)).toHaveText(`${Math.round(100 * load)}%`);
  const { fingerprint } = ask("run", SHORT_MM1, { set: `load=${load}` }).result.run;
  await expect(page.getByTitle(`Fingerprint ${fingerprint}`)).toBeVisible();
  expect(await studio.text()).toBe(SHORT_MM1);
  await expect(block(page, "arrivals")).toContainText(`exponential(${Number((1 / load).toPrecision(4))} s)`);
  await expect(page.locator(".canvas-note")).toContainText(`Trying load=${load}`);

  await panel(page).getByRole("button", { name: "Reset", exact: true }).click();
  await expect(block(page, "arrivals")).toContainText("exponential(1.25 s)");
  await expect(cells(page, "desk.wait").nth(2)).toHaveText("4 s");
  await field(page, "Value of load").fill("0.5");
  await page.keyboard.press("Enter");
  await expect(cells(page, "desk.wait").nth(2)).toHaveText("1 s");
  await panel(page).getByRole("button", { name: "Keep" }).click();
  await expect.poll(studio.text).toBe(SHORT_MM1.replace('value="0.8"', 'value="0.5"'));
  await expect(panel(page).getByRole("button", { name: "Keep" })).toHaveCount(0);
  await expect(panel(page).getByRole("status")).toHaveText("");
});

test("a stack grows with its slider, and a diagram has no colours from a run of other blocks", async ({
  page,
  studio,
}) => {
  await studio.open(`<universe stop="100s"><param name="rows" value="4"/>
    <star name="in" class="Source" count="rows" interval="1s"/>
    <star name="desk" class="station" service="0.1s"/><star name="done" class="Sink"/>
    <connect from="in[*]" to="desk"/><connect from="desk" to="done"/></universe>`);
  await run(page);
  await expect(block(page, "desk")).toContainText("40%");
  await field(page, "Value of rows").fill("6");
  await page.keyboard.press("Enter");
  await expect(block(page, "× 6")).toBeVisible();
  await expect(block(page, "desk")).toContainText(/(60|59)%/);
  await field(page, "Value of rows").fill("2");
  await page.keyboard.press("Enter");
  await expect(cells(page, "desk.utilization").first()).toHaveText(/^(20|19\.\d+)%/);
  await expect(page.locator(".canvas-note")).toContainText("other blocks");
  await expect(block(page, "desk")).not.toContainText("%");
  await page.getByRole("button", { name: "Keep in the model" }).click();
  await expect(block(page, "desk")).toContainText("20%");
});

test("each kind of parameter has its control, in the unit that the model writes", async ({ page, studio }) => {
  const params = `<param name="calls" value="6/min"/><param name="desks" value="1"/><param name="cv" value="1"/>
    <param name="share" value="0.5" range="(0, 1)"/><param name="order" value="fifo" choices="fifo lifo"/>
    <param name="slow" value="false"/>`;
  await studio.open(
    SHORT_MM1.replace(/<param[^>]*>/, params)
      .replace("1s / load", "1 / calls")
      .replace(
        'service="exponential(1s)"',
        'service="exponential(cv * (slow ? 4s : 2s))" servers="desks" discipline="order"',
      ),
  );
  await expect(field(page, "cv")).toHaveAttribute("step", "0.02");
  await expect(field(page, "desks")).toHaveAttribute("step", "1");
  await expect(field(page, "share")).toHaveAttribute("max", "0.99");
  await field(page, "calls").press("ArrowRight");
  await field(page, "order").selectOption("lifo");
  await field(page, "slow").check();
  await expect(field(page, "Command")).toHaveText(
    "orrery run model.xml --set calls=6.2/min --set order=lifo --set slow=true",
  );
  await expect(cells(page, "desk.utilization").nth(2)).toHaveText("41.33%");
});

test("the command repeats the run in a shell, and the CSV is the program's", async ({ page, context, studio }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const model = MM1.replace("<param", '<param name="title" type="text" value="a"/><param');
  await studio.open(model);
  await field(page, "Value of title").fill(`it's "$HOME" \\ *`);
  await field(page, "Value of load").fill("(1 + 2) / 5");
  await setOptions(page, { Stop: "5000s", Seed: "7", Replications: "3" });
  await expect(field(page, "Command")).toContainText("--replications 3");
  await settled(page);
  await field(page, "Copy the command").click();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  expect(inShell(`printf '%s\\n' ${command}`, model)).toContain(`title=it's "$HOME" \\ *\n`);
  const { fingerprint } = JSON.parse(inShell(`${command} --format json`, model)).run;
  await expect(page.getByTitle(`Fingerprint ${fingerprint}`)).toContainText("3 × 5000 s simulated, seed 7");
  await expectProgramsCsv(page, model);
});

test("a precision adds replications for a metric that it picks", async ({ page, studio }) => {
  await studio.open(SHORT_MM1);
  await page.getByRole("button", { name: "Run options" }).click();
  await page.getByLabel("Precision").fill("5%");
  await expect(page.getByLabel("Metric to watch")).toHaveValue("desk.wait");
  await page.keyboard.press("Enter");
  const { fingerprint } = ask("run", SHORT_MM1, { precision: "5%", watch: "desk.wait" }).result.run;
  await expect(page.getByTitle(`Fingerprint ${fingerprint}`)).toBeVisible();
});

test("a long run shows its results so far, and stopping leaves them partial", async ({ page, studio }) => {
  await studio.open(MM1.replace("200000s", "200000000s"));
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await expect(panel(page).getByRole("status")).toHaveText("So far");
  await expect(cells(page, "desk.utilization").first()).toHaveText(/^(7[89]|8[01])/);
  await page.getByRole("button", { name: "Stop", exact: true }).click();
  await expect(panel(page).getByRole("status")).toHaveText("Partial");
  await expect(row(page, "desk.wait")).toBeVisible();

  await page.getByRole("button", { name: "Run", exact: true }).click();
  await expect(panel(page).getByRole("status")).toHaveText("So far");
  await studio.open(SHORT_MM1.replaceAll("desk", "till"));
  await expect(panel(page)).toContainText("Press Run");
  await run(page);
  await expect(row(page, "till.wait")).toBeVisible();
});

test("results follow the selection, outlast a move, and go stale with the model", async ({ page, studio }) => {
  await studio.open(SHORT_MM1);
  await run(page);
  await block(page, "done").click();
  await expect(row(page, "done.latency")).toBeVisible();
  await expect(row(page, "desk.wait")).toHaveCount(0);
  await expect(page.getByRole("table", { name: "Results of the block" })).toContainText("latency");
  await block(page, "done").hover();
  await page.mouse.down();
  await page.mouse.move(600, 150, { steps: 4 });
  await page.mouse.up();
  await expect.poll(studio.text).toContain("<layout");
  await expect(panel(page).getByRole("status")).toHaveText("");
  await page.keyboard.press("Delete");
  await expect(panel(page).getByRole("status")).toHaveText("Out of date");
  await page.keyboard.press("Control+z");
  await expect(panel(page).getByRole("status")).toHaveText("");
});

test("the blocks inside a galaxy that a twin stood in for have their metrics", async ({ page, studio }) => {
  await studio.open(SHORT_MM1);
  await run(page);
  await block(page, "desk").dblclick();
  const drawn = ask("run", SHORT_MM1, { show: "desk.queue.wait", "as-drawn": true, format: "table" }).text;
  await expect((await find(page, "desk.queue.wait")).first()).toHaveText(
    drawn.trim().split("\n").at(-1).split(/ {2,}/)[1],
  );
});

test("errors and warnings lead to their block", async ({ page, studio }) => {
  await studio.open(MM1.replace("service=", 'server="2" service='));
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await expect(panel(page).getByRole("alert")).toContainText(/in the way.*'server'/);
  await panel(page).getByRole("button", { name: "Show desk" }).click();
  await expect(block(page, "desk")).toHaveClass(/selected/);

  await studio.open(SHORT_MM1.replace('"0.8"', '"1.2"'));
  await run(page);
  await expect(panel(page).getByRole("alert")).toContainText("never settles");
  await expect(await find(page, "desk.wait")).toContainText([/\d s/, "± ?", "inf s"]);
});

test("a file that a star writes can be saved", async ({ page, studio }) => {
  const model = source("universes/monitoring.xml");
  await studio.open(model);
  await run(page);
  expect(String(await save(page, "monitoring.csv"))).toBe(ask("run", model).files["monitoring.csv"]);
});

test("a large array comes after the summary, its busiest first, in few rows", async ({ page, studio }) => {
  await studio.open(`<universe stop="100s">
    <star name="arrivals" class="Source" interval="exponential(1s)"/>
    <star name="desk" class="station" count="1000" service="(index + 1) * 0.5ms"/>
    <star name="done" class="Sink"/>
    <connect from="arrivals" to="desk[*]"/><connect from="desk[*]" to="done"/>
    <metric name="constructor" value="max(desk[*].wait)"/>
  </universe>`);
  await run(page);
  await expect(row(page, "constructor")).toBeVisible();
  await expect(
    panel(page)
      .getByRole("button", { name: /^desk\[\d/ })
      .first(),
  ).toHaveText("desk[999]");
  await panel(page).getByRole("button", { name: "Show all 1,000" }).click();
  expect(Number(await panel(page).getByRole("table").getAttribute("aria-rowcount"))).toBeGreaterThan(1000);
  expect(await panel(page).getByRole("row").count()).toBeLessThan(100);
  await expect((await find(page, "desk[499].sojourn")).first()).toBeVisible();
});

test("a network's summary comes first, then its links, and its flows stay folded", async ({ page, studio }) => {
  const topology = 'graph { edge [rate="10Mbit/s", delay="1ms"]; A -- B -- C -- D -- A }';
  const options = { gravity: "4Mbit/s", output: "." };
  const { files } = native({ command: "generate", arguments: ["t.dot"], options, files: { "t.dot": topology } });
  await studio.open(files["network.xml"], { "network.cfg": files["network.cfg"] });
  await setOptions(page, { Stop: "20s", "Warm-up": "2s" });
  await settled(page);
  const headings = panel(page).locator(".heading [aria-expanded]");
  await expect(headings.first()).toHaveText("traffic");
  await headings.first().click();
  await expect(headings.nth(1)).toHaveText("link[*] 8 in all");
  await expect(headings.filter({ hasText: "flow[" })).toHaveText(["flow[*] 12 in all"]);
});
