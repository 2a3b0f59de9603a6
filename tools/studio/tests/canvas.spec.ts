import { readFileSync } from "node:fs";
import {
  block,
  carry,
  centre,
  diagram,
  dot,
  drag,
  move,
  offered,
  outlineOf,
  placesShown,
  pointOn,
  port,
  press,
  settled,
  show,
  spot,
  wire,
} from "./diagram";
import { expect, native, source, test } from "./studio";

const EMPTY = '<universe stop="20000s">\n</universe>\n';
const MM1 = source("universes/mm1.xml");
const sheetOf = async (studio, path = null) => outlineOf(await studio.text(), path).result.sheet;
const wiresOf = async (studio) =>
  (await sheetOf(studio)).wires.map(({ from, to }) => `${from.block}.${from.port} ${to.block}`);
const blocksOf = async (studio) => (await sheetOf(studio)).blocks.sort((a, b) => a.source.from[0] - b.source.from[0]);
const namesOf = async (studio) => (await blocksOf(studio)).map(({ name }) => name);
const selected = (page) => diagram(page).locator(".react-flow__node.selected");
const withoutLayout = (text) => text.replace(/\s*<layout>[^]*<\/layout>/, "").replace(/\s+(?=<\/universe>)/, "");
const run = (text) => native({ command: "run", arguments: ["m.xml"], files: { "m.xml": text } });

test("M/M/1 is built from nothing by dragging, and takes its colour from a run", async ({ page, studio }) => {
  await show(page, studio, EMPTY);
  await expect(diagram(page)).toContainText("Drag a block here");
  for (const [index, name] of ["Source", "station", "Sink"].entries())
    await drag(page, await centre(offered(page, name)), await spot(page, 0.2 + 0.3 * index, 0.4));
  const [first, second, third] = await namesOf(studio);
  const places = await placesShown(page);

  await carry(page, await dot(page, `Output out of ${first}`), await centre(block(page, second)));
  await expect(diagram(page).locator(".port.is-lit")).toHaveText([/in$/, /release$/, /set_servers$/, /cancel$/, /in$/]);
  await page.mouse.up();
  await settled(page);
  await drag(page, await dot(page, `Input in of ${third}`), await dot(page, `Output out of ${second}`));
  expect(await wiresOf(studio)).toEqual([`${first}.out ${second}`, `${second}.out ${third}`]);
  expect(await placesShown(page)).toEqual(places);

  const utilization = run(await studio.text()).result.metrics[`${second}.utilization`].value;
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await expect(block(page, second).locator(".symbol-load")).toHaveText(`${Math.round(100 * utilization)}%`);
  await expect(diagram(page).getByRole("group", { name: "Legend" })).toBeVisible();
});

test("a model is built by keys alone", async ({ page, studio }) => {
  await show(page, studio, EMPTY);
  await press(page, "/");
  await expect(page.getByRole("searchbox", { name: "Find a block" })).toBeFocused();
  for (const words of ["source", "ends particles"]) {
    await page.keyboard.type(words);
    await press(page, "Enter");
  }
  const [first, second] = await namesOf(studio);
  expect((await blocksOf(studio)).map((one) => one.class)).toEqual(["Source", "Sink"]);
  await block(page, first).focus();
  await press(page, " ", "Tab", "Enter", "Tab", "Enter");
  expect(await wiresOf(studio)).toEqual([`${first}.out ${second}`]);

  await block(page, second).focus();
  const before = (await blocksOf(studio))[1].place;
  await press(page, " ", "ArrowDown", "ArrowDown", "Shift+ArrowRight", "F2");
  await page.keyboard.type("__proto__");
  await press(page, "Enter");
  expect((await blocksOf(studio))[1]).toMatchObject({
    name: "__proto__",
    place: { x: before.x + 50, y: before.y + 20 },
  });
  await press(page, "Delete");
  expect(await namesOf(studio)).toEqual([first]);
});

test("the first move pins what is shown, and the block never flickers back", async ({ page, studio }) => {
  await show(page, studio, MM1);
  expect(await studio.text()).toBe(MM1);
  const before = await placesShown(page);
  const from = await centre(block(page, "desk"));
  await carry(page, from, { x: from.x, y: from.y + 100 });
  await block(page, "desk").evaluate((node) => {
    window.seen = new Set([node.style.transform]);
    new MutationObserver(() => window.seen.add(node.style.transform)).observe(node, { attributes: true });
  });
  await page.mouse.up();
  await settled(page);
  const after = await placesShown(page);
  expect(await page.evaluate(() => [...window.seen])).toEqual([after.desk]);
  expect(after.desk).not.toBe(before.desk);
  expect({ ...after, desk: before.desk }).toEqual(before);
  const text = await studio.text();
  expect(withoutLayout(text)).toBe(withoutLayout(MM1));

  await press(page, "Control+z");
  expect(await placesShown(page)).toEqual(before);
  await show(page, studio, text);
  expect(await placesShown(page)).toEqual(after);
  await press(page, "l");
  expect(await placesShown(page)).toEqual(before);

  await page.getByRole("textbox", { name: /^Text of/ }).click();
  await press(page, "Control+Home", "ArrowRight", "End", "End", "End", "End", "End");
  await page.keyboard.insertText('<star name="typed" class="Sink"/>');
  await expect(block(page, "typed")).toBeAttached();
  const { typed, ...others } = await placesShown(page);
  expect(others).toEqual(before);
  expect(Object.values(others)).not.toContain(typed);
});

test("a wire is bent, follows its block, and is reconnected and deleted", async ({ page, studio }) => {
  await show(page, studio, MM1.replace("</universe>", '<star name="lost" class="Sink"/></universe>'));
  const first = wire(page, "arrivals.out", "desk.in");
  const grip = await pointOn(first, 0.5);
  await drag(page, grip, { x: grip.x, y: grip.y - 80 });
  const { bends } = (await sheetOf(studio)).wires[0];
  expect(bends).toHaveLength(4);
  const top = (await pointOn(first, 0.5)).y;
  expect(Math.abs(top - (grip.y - 80))).toBeLessThan(8);
  await move(page, "desk", 0, 40);
  expect((await pointOn(first, 0.45)).y).toBeCloseTo(top);
  expect((await pointOn(first, 1)).y).toBeCloseTo((await centre(block(page, "desk"))).y, 0);

  const last = await pointOn(wire(page, "desk.out", "done.in"), 0.5);
  await page.mouse.click(last.x, last.y);
  await drag(page, await centre(diagram(page).locator(".grip-end").last()), await centre(block(page, "lost")));
  expect(await wiresOf(studio)).toEqual(["arrivals.out desk", "desk.out lost"]);

  await block(page, "desk").hover();
  await drag(page, await dot(page, "Output dropped of desk"), await centre(block(page, "done")));
  const dropped = wire(page, "desk.dropped", "done.in");
  await expect(dropped).toHaveText("dropped");
  await dropped.focus();
  await press(page, " ", "Delete");
  expect(await wiresOf(studio)).toEqual(["arrivals.out desk", "desk.out lost"]);
});

test("a block that is dropped on a wire goes into it, as one step of undo", async ({ page, studio }) => {
  await show(page, studio, MM1);
  await drag(page, await centre(offered(page, "Delay")), await pointOn(wire(page, "arrivals.out", "desk.in"), 0.5));
  const { name } = (await blocksOf(studio)).find((one) => one.class === "Delay");
  expect((await wiresOf(studio)).sort()).toEqual([`arrivals.out ${name}`, `${name}.out desk`, "desk.out done"].sort());
  await press(page, "Control+z");
  expect(await studio.text()).toBe(MM1);
});

test("a block that a loop made leads to its source, and one is renamed from its menu", async ({ page, studio }) => {
  const loop = '<for var="i" from="0" to="1"><star name="spare[{i}]" class="Sink"/></for>';
  await show(page, studio, MM1.replace("</universe>", `${loop}</universe>`));
  await block(page, "done").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Rename" }).click();
  await expect(diagram(page).getByRole("textbox")).toBeFocused();
  const before = await placesShown(page);
  await page.keyboard.type("gone");
  await press(page, "Enter");
  expect((await placesShown(page)).gone).toBe(before.done);
  expect(await studio.text()).not.toContain("<layout");

  await block(page, "spare[1]").click();
  await expect(diagram(page)).toContainText("A <for> makes this block");
  await port(page, "Show the XML").click();
  await expect(page.getByRole("textbox", { name: /^Text of/ })).toBeFocused();
});

test("blocks are selected by a band, copied to another model, grouped and entered", async ({ page, studio }) => {
  await show(page, studio, MM1);
  await drag(page, await spot(page, 0.9, 0.8), await centre(block(page, "desk")));
  await expect(selected(page)).toHaveCount(2);
  await block(page, "arrivals").click({ modifiers: ["Shift"] });
  await expect(selected(page)).toHaveCount(3);
  await block(page, "arrivals").click({ modifiers: ["Shift"] });
  await press(page, "Control+c");
  expect(await studio.text()).toBe(MM1);

  await show(page, studio, EMPTY);
  await press(page, "Control+v");
  await expect(selected(page)).toHaveCount(2);
  await press(page, "Control+d");
  expect(await wiresOf(studio)).toHaveLength(2);
  expect(new Set(Object.values(await placesShown(page))).size).toBe(4);

  await show(page, studio, MM1);
  await block(page, "desk").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Group into a galaxy" }).click();
  await expect(block(page, "desk")).toHaveCount(0);
  await selected(page).dblclick();
  await block(page, "desk").dblclick();
  await expect(diagram(page)).toContainText("station is built in");
  const grouped = await studio.text();
  await block(page, "queue").click();
  await press(page, "Delete");
  expect(await studio.text()).toBe(grouped);
  await diagram(page).getByRole("button", { name: "Make my own copy" }).click();
  await expect(port(page, "Output out of queue")).toBeAttached();
  expect(run(await studio.text()).status).toBe(0);
});

test("a band with Shift adds, a click narrows, and Escape takes a drag back", async ({ page, studio }) => {
  await show(page, studio, MM1);
  const places = await placesShown(page);
  await block(page, "arrivals").click();
  await page.keyboard.down("Shift");
  await drag(page, await spot(page, 0.95, 0.8), await centre(block(page, "done")));
  await page.keyboard.up("Shift");
  await expect(selected(page)).toHaveCount(2);
  await block(page, "done").click();
  await expect(selected(page)).toHaveCount(1);

  const from = await centre(block(page, "done"));
  await carry(page, from, { x: from.x, y: from.y + 60 });
  await page.keyboard.press("Escape");
  await page.mouse.move(from.x, from.y + 90, { steps: 3 });
  await page.mouse.up();
  await settled(page);
  expect(await placesShown(page)).toEqual(places);
  expect(await studio.text()).toBe(MM1);
  await move(page, "done", 0, 60);
  expect((await placesShown(page)).done).not.toBe(places.done);
});

test("where a wire ends the ports open, and push no caption onto the block beneath", async ({ page, studio }) => {
  const stars = `<star name="a" class="Source" interval="1s"/><star name="b" class="station" service="1s"/>
    <star name="c" class="Sink"/>`;
  const places = '<place block="a" x="0" y="0"/><place block="b" x="200" y="0"/><place block="c" x="200" y="170"/>';
  await show(page, studio, `<universe stop="1s">${stars}<layout>${places}</layout></universe>`);
  const end = await centre(block(page, "b"));
  await offered(page, "Sink").focus();
  await drag(page, await dot(page, "Output out of a"), end);
  await expect(diagram(page).locator(".canvas-surface")).toBeFocused();
  await page.mouse.move(end.x + 2, end.y);
  await expect(port(page, "Output dropped of b")).toContainClass("port-step");
  await expect(block(page, "b").locator(".symbol-caption")).toBeHidden();
  await page.mouse.move(0, 0);
  await expect(block(page, "b").locator(".symbol-caption")).toBeVisible();
});

test("a block that is selected in the text comes out from under the toolbars", async ({ page, studio }) => {
  await show(page, studio, MM1);
  const [from, bar] = [await centre(block(page, "arrivals")), page.getByRole("button", { name: "Animate" })];
  const { y: top } = await bar.boundingBox();
  await page.mouse.move(from.x, from.y);
  await page.mouse.down({ button: "middle" });
  await page.mouse.move(from.x, top - 16, { steps: 2 });
  await page.mouse.up({ button: "middle" });
  await page
    .getByRole("textbox", { name: /^Text of/ })
    .getByText('"Source"')
    .click();
  await expect.poll(async () => (await centre(block(page, "arrivals"))).y).toBeLessThan(top - 50);
});

test("faults show where they are, and unreadable text leaves the last diagram", async ({ page, studio }) => {
  const faulty = MM1.replace('class="station"', 'class="station" server="2"').replace('to="done"', 'to="done.inn"');
  const [misspelt] = outlineOf(faulty).diagnostics.filter(({ code }) => code === "unknown-parameter");
  await show(page, studio, faulty);
  await port(page, "Error at desk").hover();
  await expect(page.getByRole("tooltip")).toContainText(misspelt.message);
  await page.mouse.move(0, 0);
  await diagram(page)
    .getByRole("button", { name: /^Error at desk.* -> done/ })
    .focus();
  await expect(page.getByRole("tooltip")).toContainText("inn");

  const before = await placesShown(page);
  await page.getByRole("textbox", { name: /^Text of/ }).click();
  await press(page, "Control+End", "<");
  await expect(diagram(page)).toContainText("The diagram waits");
  expect(await placesShown(page)).toEqual(before);
});

test("blocks and wires stand where the program draws them", async ({ page, studio }) => {
  for (const name of ["jackson", "retry_storm", "small_network"]) {
    const text = source(`universes/${name}.xml`);
    await show(page, studio, text);
    const { parts, lines } = native({ command: "scene", arguments: ["m.xml"], files: { "m.xml": text } }).result;
    const corner = ({ name, x, y, figure: { shape } }) => [
      name,
      `translate(${x + shape.box.x}px, ${y + shape.box.y}px)`,
    ];
    expect(await placesShown(page), name).toMatchObject(
      Object.fromEntries(parts.filter((part) => !part.is_carried).map(corner)),
    );
    for (const { id, points } of lines) {
      const start = await diagram(page).locator(`[data-wire="${id}"] .wire-line`).getAttribute("d");
      expect(/^M(\S+) ([^L]+)/.exec(start).slice(1).map(Number), id).toEqual([
        expect.closeTo(points[0].x, 1),
        expect.closeTo(points[0].y, 1),
      ]);
    }
  }
});

test("a link follows its routers until it is moved itself, and laying out takes it back", async ({ page, studio }) => {
  await show(page, studio, source("universes/small_network.xml"));
  const before = await placesShown(page);
  await move(page, "far", 0, 90);
  expect((await placesShown(page)).from_far).not.toBe(before.from_far);
  expect(await studio.text()).not.toContain('block="from_far"');
  await move(page, "from_far", 0, -120);
  await expect(block(page, "from_far").locator(".symbol-station")).toBeAttached();
  await press(page, "l");
  expect(await studio.text()).not.toContain('block="from_far"');
  expect(await placesShown(page)).toEqual(before);
});

test("the diagram is saved as SVG and PNG, in light colours and with its text escaped", async ({ page, studio }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await show(page, studio, MM1.replace('name="done"', 'name="done[&lt;b>&amp;]"').replace('to="done"', 'to="done[*]"'));
  const save = async (format) => {
    const saving = page.waitForEvent("download");
    await diagram(page).getByRole("button", { name: "Save the diagram" }).click();
    await page.getByRole("menuitem", { name: format }).click();
    return readFileSync(await (await saving).path());
  };
  const svg = (await save("SVG")).toString();
  expect(svg).toContain("done[&lt;b&gt;&amp;]");
  expect(svg).toContain('fill="rgb(31, 41, 51)"');
  expect(svg).not.toMatch(/var\(|class=/);
  expect((await save("PNG")).readUInt32BE(16)).toBeCloseTo(2 * Number(/ width="(\d+)"/.exec(svg)[1]), -1);
});

test("among 500 blocks, a drag and its edit redraw only what it touches", async ({ page, studio }) => {
  const numbers = Array.from({ length: 500 }, (_, index) => index);
  const star = (index) =>
    `<star name="s${index}" class="Delay" time="1s"/>${index % 25 ? `<connect from="s${index - 1}" to="s${index}"/>` : ""}`;
  const place = (index) => `<place block="s${index}" x="${(index % 25) * 160}" y="${Math.floor(index / 25) * 160}"/>`;
  const lines = (make) => numbers.map(make).join("\n");
  await show(page, studio, `<universe stop="1s">${lines(star)}<layout>${lines(place)}</layout></universe>`);
  // React keeps an element's props on it, and replaces them when it renders that element.
  const renderedSince = () =>
    page.evaluate(() => {
      const before = window.rendered ?? new Set();
      const propsOf = (element) => element[Object.keys(element).find((key) => key.startsWith("__reactProps"))];
      window.rendered = new Set([...document.querySelectorAll(".block, .wire")].map(propsOf));
      return [...window.rendered].filter((props) => !before.has(props)).length;
    });
  await expect.poll(renderedSince).toBe(500 + 480);
  await expect.poll(renderedSince).toBe(0);
  await move(page, "s262", 0, 14);
  expect((await blocksOf(studio))[262].place.y).toBeGreaterThan(1600);
  expect(await renderedSince()).toBeLessThanOrEqual(6);
});

test.describe("on a tablet", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 820, height: 1180 } });

  test("a finger drags a block in, taps a wire together and deletes", async ({ page, studio }) => {
    await show(page, studio, EMPTY);
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    if (!(await offered(page, "Source").isVisible())) await page.getByRole("button", { name: "Blocks" }).tap();
    await offered(page, "Source").tap();
    const [from, to] = [await centre(offered(page, "Sink")), await spot(page, 0.7, 0.6)];
    await touch("touchStart", from);
    for (const point of [{ x: from.x + 40, y: from.y }, { x: to.x, y: from.y }, to]) await touch("touchMove", point);
    await touch("touchEnd");
    await expect(diagram(page).locator(".react-flow__node")).toHaveCount(2);
    const [first, second] = await namesOf(studio);
    const start = await dot(page, `Output out of ${first}`);
    await page.touchscreen.tap(start.x, start.y);
    await block(page, second).tap();
    await expect(wire(page, `${first}.out`, `${second}.in`)).toBeAttached();

    await port(page, "Select several").tap();
    await block(page, first).tap();
    await expect(selected(page)).toHaveCount(2);
    await port(page, "Delete").tap();
    await expect(diagram(page)).toContainText("Drag a block here");

    // These come last, since the browser takes a tap after a quick slide as stopping that.
    const slide = async (from, x, y) => {
      await touch("touchStart", from);
      for (const share of [0.2, 0.4, 0.7, 1])
        await touch("touchMove", { x: from.x + share * x, y: from.y + share * y });
      await touch("touchEnd");
    };
    await slide(await centre(offered(page, "Sink").locator("svg")), 250, 300);
    await expect(selected(page)).toHaveCount(1);
    await settled(page);
    const [{ name, place }] = await blocksOf(studio);
    await slide(await centre(block(page, name)), 0, 100);
    await expect.poll(async () => (await blocksOf(studio))[0].place.y).toBeGreaterThan(place.y);
  });
});
