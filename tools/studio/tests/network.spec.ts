// From dropped files to a network on a map.
import { readFileSync } from "node:fs";
import { button, drop, filesOf, onDisk } from "./files";
import { expect, native, source, test } from "./studio";

const LINKS = "from,to,rate,delay\nWest,Mid,1Mbit/s,1ms\nMid,<b>East,1Mbit/s,1ms\n";
const MATRIX = "from,to,rate\nWest,<b>East,600kbit/s\n<b>East,West,100kbit/s\n";
const NODES = "node,x,y\nWest,0,0\nMid,500,0\n<b>East,1000,0\n";

/** Its loops take minutes, and make nothing. */
const SLOW = `<universe stop="1s"><for var="i" from="1" to="3000"><for var="j" from="1" to="3000">
  <if test="${"sqrt(i + j) + ".repeat(100)}1 == 0"><star name="never" class="Sink"/></if></for></for></universe>`;

const summary = (page) => page.getByRole("status", { name: "Summary" });
const field = (page, name) => page.getByRole("dialog").getByLabel(name, { exact: true });
const surface = (page) => page.getByRole("application", { name: /^Map of/ });
const names = (page) => page.locator(".map-names text");
const inspector = (page) => page.getByRole("region", { name: "Parameters" });

/** The three nodes lie evenly along the middle of the map. Gives the point so far from the first to the last. */
async function openLine(page) {
  await drop(page, [onDisk("c.csv", NODES), onDisk("b.csv", MATRIX), onDisk("a.csv", LINKS)]);
  await button(page, "Open the network").click();
  await expect(names(page)).toHaveText(["Mid", "<b>East", "West"]);
  return async (share) => {
    const { x, y, width, height } = await page
      .locator(".map-picture > :is(.map-hosts, .map-routers)")
      .evaluateAll(
        (paths) =>
          paths.map((path) => path.getBoundingClientRect().toJSON()).sort((one, other) => other.width - one.width)[0],
      );
    return [x + height / 2 + share * (width - height), y + height / 2];
  };
}

test("B-WiN opens as the program generates it, with its sources", async ({ page, studio }) => {
  await button(page, "New network…").click();
  await button(page.getByRole("dialog"), "B-WiN").click();
  await expect(summary(page)).toContainText("11 nodes, 18 links, 110 flows");
  await button(page, "Open the network").click();
  await expect(names(page)).toHaveCount(11);
  const files = Object.fromEntries(
    ["links", "matrix", "nodes"].map((name) => [`bwin/${name}.csv`, source(`config/bwin/${name}.csv`)]),
  );
  const options = { matrix: "bwin/matrix.csv", nodes: "bwin/nodes.csv", stop: "20s", warmup: "5s", output: "net" };
  const made = native({ command: "generate", arguments: ["bwin/links.csv"], options, files }).files;
  expect(await studio.text("network.xml")).toBe(made["net/network.xml"]);
  expect(await studio.text("network.cfg")).toBe(made["net/network.cfg"]);
  expect(await studio.text("source/matrix.csv")).toBe(files["bwin/matrix.csv"]);
});

test("a fat tree with transfers needs no file", async ({ page, studio }) => {
  await button(page, "New network…").click();
  await page.getByText("More options").click();
  await field(page, "Fabric").fill("fattree(k: 2, rate: 1Gbit/s, delay: 5us)");
  await field(page, "Flow size").fill("10kB");
  await expect(summary(page)).toContainText("7 nodes, 6 links, 2 hosts.");
  await button(page, "Open the network").click();
  await expect(names(page)).toHaveCount(7);
  expect(await studio.text("network.xml")).toContain("TransferHost");
});

test("a message has its file and line and leads to its field, roles can be swapped, and bytes are kept", async ({
  page,
  studio,
}) => {
  const links = Buffer.from("from;to;rate\r\nKöln;Bonn;10\r\n", "latin1");
  await drop(page, [onDisk("a.csv", "from,to,rate\nKöln,Bonn,1Mbit/s\n"), onDisk("b.csv", links)]);
  await field(page, "Topology").selectOption("b.csv");
  await expect(field(page, "Traffic matrix")).toHaveValue("a.csv");
  await expect(summary(page)).toContainText("b.csv, line 2: '10' has no unit");
  await expect(button(page, "Open the network")).toBeDisabled();
  await button(summary(page), "Rate unit").click();
  await page.keyboard.type("Mbit/s");
  await button(summary(page), "Default link delay").click();
  await page.keyboard.type("2 ms\n");
  await expect(names(page)).toHaveText(["Bonn", "Köln"]);
  expect((await filesOf(page))["source/b.csv"]).toEqual({ base64: links.toString("base64") });
  expect(await studio.text("network.cfg")).toContain("double delay.0 0.002");
});

test("after a run each direction has its band, and a click leads the panes to it", async ({ page, studio }) => {
  const along = await openLine(page);
  await button(page, "Run").click();
  await expect(page.locator(".map-legend")).toContainText("Utilizationunder 25%");
  const files = { "network.xml": await studio.text("network.xml"), "network.cfg": await studio.text("network.cfg") };
  const { metrics } = native({ command: "run", arguments: ["network.xml"], files }).result;
  const loads = Object.keys(metrics).filter((name) => /^link.*utilization$/.test(name));
  expect((await page.locator(".map-figures text").allTextContents()).sort()).toEqual(
    loads.map((name) => `${Math.round(100 * metrics[name].value)}%`).sort(),
  );
  expect(await page.locator(".map-links").evaluateAll((all) => all.map(({ dataset }) => dataset.look))).toEqual([
    "under 25%",
    "50–70%",
  ]);

  await page.getByLabel("Value of growth").fill("0.5");
  await page.keyboard.press("Enter");
  await expect(page.locator(".map-legend")).toContainText("Utilization with growth=0.5under 25%");

  await page.mouse.click(...(await along(0.4)));
  await expect(page.getByRole("tooltip")).toContainText("Mid → Westrate1 Mbit/s");
  await expect(inspector(page).getByRole("heading", { name: "link[Mid:West]" })).toBeVisible();
  const answers = page.getByRole("region", { name: "Answers" }).getByRole("table");
  await expect(answers).toContainText("link[Mid:West]");
  await expect(answers).not.toContainText("link[West:Mid]");
  await page.mouse.dblclick(...(await along(0.1)));
  await expect(page.locator('.react-flow__node[data-id="line"]')).toBeVisible();
  await expect(page.getByRole("navigation")).toContainText("link[West:Mid]");
});

test("the map pans, zooms, fits and is saved whole", async ({ page, studio }) => {
  void studio;
  const along = await openLine(page);
  const [x, y] = await along(0);
  await page.mouse.move(x, y + 60);
  await page.mouse.down();
  await page.mouse.move(x + 40, y + 90, { steps: 3 });
  await page.mouse.up();
  await expect.poll(async () => (await along(0))[0]).toBeCloseTo(x + 40, 0);
  await surface(page).press("ArrowRight");
  await expect.poll(async () => (await along(0))[0]).toBeCloseTo(x - 20, 0);
  await page.mouse.wheel(0, 200);
  await expect.poll(async () => (await along(1))[0] - (await along(0))[0]).toBeLessThan(400);
  await page.keyboard.press("f");
  await expect.poll(async () => (await along(0))[0]).toBeCloseTo(x, 0);

  for (const [format, mark] of [
    ["SVG", "&lt;b&gt;East"],
    ["PNG", "PNG"],
  ]) {
    await button(page, "Save the map").click();
    const [saved] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("menuitem", { name: format }).click(),
    ]);
    expect(readFileSync(await saved.path(), "latin1")).toContain(mark);
  }
});

test("750 nodes get invented traffic and names that do not collide; all their pairs are refused", async ({
  page,
  studio,
}) => {
  void studio;
  const rows = Array.from({ length: 749 }, (_, index) => `Town${index + 1},Town${index >> 1},1Gbit/s,1ms\n`);
  await drop(page, [onDisk("tree.csv", `from,to,rate,delay\n${rows.join("")}`)]);
  await field(page, "Nodes with traffic, at most").fill("750");
  await expect(summary(page)).toContainText(`${750 * 749} flows, more than the limit`);
  await field(page, "Nodes with traffic, at most").fill("");
  await button(page, "Open the network").click();
  await expect(surface(page)).toHaveAccessibleName("Map of 750 nodes");
  await expect.poll(() => names(page).count()).toBeGreaterThan(5);
  const boxes = await names(page).evaluateAll((all) => all.map((name) => name.getBoundingClientRect().toJSON()));
  const overlap = (a, b) =>
    a !== b && a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 3 && b.top < a.bottom - 3;
  expect(boxes.filter((one) => boxes.some((other) => overlap(one, other)))).toEqual([]);

  await surface(page).press("/");
  await page.keyboard.type("town612\n");
  await expect(names(page).first()).toHaveText("Town612");
  await expect(inspector(page).getByRole("heading", { name: "node[Town612]" })).toBeVisible();
});

test("a model that is slow to read says so, and does not hold up the next", async ({ page, studio }) => {
  await studio.open(SLOW);
  await expect(page.getByText("Reading the model…")).toBeVisible();
  await studio.open(source("universes/mm1.xml"));
  await expect(page.locator('.react-flow__node[data-id="desk"]')).toBeVisible();
});

test.describe("on a tablet", () => {
  test.use({ hasTouch: true, viewport: { width: 820, height: 1180 } });

  test("two fingers zoom the map, and a tap shows a link's figures", async ({ page, studio }) => {
    void studio;
    const along = await openLine(page);
    const [x, y] = await along(0.5);
    const [left] = await along(0);
    const session = await page.context().newCDPSession(page);
    const fingers = (type, spread) =>
      session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: spread
          ? [
              { x: x - spread, y },
              { x: x + spread, y },
            ]
          : [],
      });
    await fingers("touchStart", 100);
    await fingers("touchMove", 75);
    await fingers("touchEnd", 0);
    await expect.poll(async () => x - (await along(0))[0]).toBeCloseTo(0.75 * (x - left), 0);
    await page.touchscreen.tap(...(await along(0.15)));
    await expect(page.getByRole("tooltip")).toContainText("West → Mid");
  });
});
