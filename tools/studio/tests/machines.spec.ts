// Machines as state diagrams, and the resources, nets and libraries beside them.
import { readFileSync } from "node:fs";
import { block, centre, diagram, dot, drag, offered, outlineOf, port, press, settled, show, spot } from "./diagram";
import { expect, test } from "./studio";

const BREAKER = `<machine name="breaker" start="closed">
    <input name="in"/> <input name="failure"/> <output name="out"/>
    <var name="failures" value="0"/>
    <state name="closed">
      <on input="in" send="out"/>
      <on input="failure" set="[failures: failures + 1]"/>
      <on input="failure" if="failures >= 1" set="[failures: 0]" goto="open"/>
    </state>
    <state name="open"><on after="2s" goto="trying"/></state>
    <state name="trying"><on input="in" send="out" goto="closed"/><on input="failure" goto="open"/></state>
  </machine>`;

/** It is closed until 8 s, open until 10 s and trying until 11 s, and then the same every 8 s: 5, 2 and 1 s. */
const GUARDED = `<universe stop="83s" warmup="3s">
  ${BREAKER}
  <star name="calls" class="Source" interval="2s" start="1s"/>
  <star name="faults" class="Source" interval="4s" start="4s"/>
  <star name="guard" class="breaker"/>
  <star name="done" class="Sink"/>
  <connect from="calls" to="guard"/> <connect from="faults" to="guard.failure"/> <connect from="guard" to="done"/>
</universe>`;

const panel = (page) => page.getByRole("region", { name: "Parameters", exact: true });
const transition = (page, id) => diagram(page).locator(`[data-wire="${id}"]`);

async function goInto(page, name, state) {
  await block(page, name).dblclick();
  await expect(block(page, state)).toBeVisible();
  await settled(page);
}

test("a machine is drawn from nothing, by mouse and by keys", async ({ page, studio }) => {
  await show(page, studio, '<universe stop="100s">\n</universe>\n');
  await offered(page, "New machine").click();
  await goInto(page, "machine", "idle");
  const free = await spot(page, 0.5, 0.8);
  await page.mouse.dblclick(free.x, free.y);
  await settled(page);
  await press(page, "F2");
  await page.keyboard.type("broken\n");
  await block(page, "busy").hover();
  await drag(page, await dot(page, "New transition from busy"), await centre(block(page, "broken")));
  await panel(page).getByLabel("when").selectOption("a time has passed");
  await panel(page).getByRole("checkbox", { name: "out" }).check();
  await expect(transition(page, "busy #2")).toHaveAccessibleName("Transition from busy to broken: after 1s / send out");
  await block(page, "broken").click();
  await press(page, "w", "Enter");
  await block(page, "broken").click();
  await port(page, "Start in this state").click();
  await settled(page);
  const { sheet } = outlineOf(await studio.text(), "machine").result;
  expect(sheet.attributes.start).toBe("broken");
  expect(sheet.wires.map(({ from, to }) => `${from.block} ${to.block}`).slice(2)).toEqual([
    "busy broken",
    "broken broken",
  ]);
  expect(sheet.blocks.every(({ place }) => place)).toBe(true);
  await press(page, "Control+z");
  expect(await studio.text()).toContain('start="idle"');
});

test("no words of a state diagram cover others, and its picture has the shares", async ({ page, studio }) => {
  await show(page, studio, GUARDED);
  await goInto(page, "guard", "closed");
  const boxes = await diagram(page)
    .locator(".transition-label, .symbol-body")
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  const covers = (a, b) => a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
  expect(boxes.filter((one) => boxes.some((other) => other !== one && covers(one, other)))).toEqual([]);
  await press(page, "Control+Enter");
  await expect(block(page, "closed")).toContainText("62.5%");
  await port(page, "Save the diagram").click();
  const saved = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: "Save the diagram as SVG" }).click();
  expect(readFileSync(await (await saved).path(), "utf8")).toMatch(/after 2s[^]*>25%</);
});

test("playback shows the state outside a machine, and the transition inside", async ({ page, studio }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await show(page, studio, GUARDED);
  await press(page, ".");
  await page.getByRole("textbox", { name: "Clock" }).fill("9.5s");
  await page.keyboard.press("Enter");
  await expect(page.locator('.standing[data-block="guard"]')).toHaveText("open");
  await goInto(page, "guard", "closed");
  await expect(page.locator(".standing-lit")).toHaveAttribute("data-state", "open");
  await press(page, ".");
  await expect(page.locator(".standing-lit")).toHaveAttribute("data-state", "trying");
  await expect(page.locator(".standing-arrow")).toHaveAttribute("data-transition", "open #1");
  await expect(page.getByRole("list", { name: "Variables" })).toHaveText("failures = 0");
});

test("a machine's own file opens, with its mistakes in place, and can be put in a model", async ({ page, studio }) => {
  const buffer = Buffer.from(BREAKER.replace('goto="trying"', 'goto="tryng"'));
  const choosing = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open files…" }).click();
  await (await choosing).setFiles({ name: "breaker.xml", mimeType: "text/xml", buffer });
  await port(page, "Error at open #1").click();
  await panel(page).getByRole("button", { name: "Change to trying" }).click();
  await expect(transition(page, "open #1")).toHaveAccessibleName(/from open to trying/);
  expect(await studio.text("breaker.xml")).toBe(BREAKER);
  await port(page, "Put it in a model").click();
  await expect(block(page, "breaker")).toBeVisible();
});

test("a resource shows who needs it, and formulas complete its levels in the model's hours", async ({
  page,
  studio,
}) => {
  await studio.open(
    `<universe stop="100h" time_unit="h"><import src="lib"/><resource name="bed" units="2"/>
      <star name="jobs" class="Source" interval="4h"/><star name="stay" class="Activity" needs="[bed: 1]" time="3h"/>
      <star name="done" class="Sink"/><connect from="jobs" to="stay"/><connect from="stay" to="done"/></universe>`,
    { "lib/breaker.xml": BREAKER },
  );
  await expect(offered(page, "breaker")).toBeVisible();
  await block(page, "bed").click();
  await expect(block(page, "bed")).toContainText("for stay");
  await expect(block(page, "stay")).toContainText("time = 3 h");
  await expect(diagram(page).locator(".tie")).toHaveCount(1);
  await press(page, "F2");
  await page.keyboard.type("cot\n");
  await expect.poll(() => studio.text()).toContain('needs="[cot: 1]"');
  await block(page, "stay").click();
  await press(page, "Control+Enter");
  await expect(panel(page).getByRole("row", { name: /^sojourn\b/ })).toContainText("3 h");
  await panel(page).getByRole("textbox", { name: "time", exact: true }).click();
  await page.keyboard.press("End");
  await page.keyboard.type(" * cot.");
  await expect(page.getByRole("option", { name: "in_use" })).toBeVisible();
});

test("a place shows its tokens as they move", async ({ page, studio }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await show(
    page,
    studio,
    `<universe stop="10s"><star name="full" class="Place" tokens="3"/><star name="pour" class="Transition" time="1s"/>
      <star name="empty" class="Place"/><connect from="full" to="pour"/><connect from="pour" to="empty"/></universe>`,
  );
  const tokens = (name) => page.locator(`.standing[data-block="${name}"] .token`);
  await press(page, ".");
  await expect(tokens("empty")).toHaveCount(1);
  await expect(tokens("full")).toHaveCount(2);
});
