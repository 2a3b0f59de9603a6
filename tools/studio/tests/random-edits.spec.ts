import { block, centre, diagram, drag, move, offered, outlineOf, pointOn, press, settled, show } from "./diagram";
import { expect, source, test } from "./studio";

const STEPS = Number(process.env.STEPS ?? 20);
const CASES = [
  [1, source("universes/jackson.xml")],
  [2, source("universes/load_balancing.xml").replaceAll("\n", "\r\n")],
];

/** Park and Miller's generator. */
function chance(seed) {
  let state = seed * 48_271 + Number(process.env.SEED ?? 0);
  const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
  return { below, oneOf: (choices) => choices[below(choices.length)] };
}

function gestures(page, { below, oneOf }) {
  const anyOf = async (selector) => {
    const all = diagram(page).locator(selector);
    const count = await all.count();
    return count ? all.nth(below(count)) : null;
  };
  const anyName = async () => (await anyOf(".react-flow__node")).getAttribute("data-id");
  const click = async (point) => page.mouse.click(point.x, point.y);
  const onBlocks =
    (count, ...keys) =>
    async () => {
      // With nothing selected, a second Escape leaves for the gallery.
      if (await diagram(page).locator(".selected, .is-selected").count()) await press(page, "Escape");
      for (let each = 0; each < count; each++) {
        await block(page, await anyName()).focus();
        await press(page, "Shift+Space");
      }
      await press(page, ...keys);
    };
  const onWire = (act) => async () => {
    const wire = await anyOf(".wire");
    if (wire) await act(await pointOn(wire, 0.5));
  };
  return {
    add: () => offered(page, oneOf(["Source", "station", "Sink", "Branch", "Delay"])).click(),
    move: async () => move(page, await anyName(), below(120) - 60, below(120) - 60),
    connect: async () =>
      drag(page, await centre(await anyOf(".port-main .port-dot")), await centre(block(page, await anyName()))),
    bend: onWire((at) => drag(page, at, { x: at.x + 25, y: at.y + 25 })),
    unwire: onWire(async (at) => (await click(at), press(page, "Delete"))),
    remove: onBlocks(1, "Delete"),
    nudge: onBlocks(2, "ArrowUp", "Shift+ArrowLeft"),
    duplicate: onBlocks(2, "Control+d"),
    cutAndPaste: onBlocks(2, "Control+x", "Control+v"),
    group: onBlocks(2, "Control+g"),
    rename: async () => {
      await onBlocks(1, "F2")();
      if (!(await diagram(page).getByRole("textbox").isVisible())) return;
      await page.keyboard.insertText(oneOf(["a", "done", "constructor", 'x"<', "two words", `n${below(99)}`]));
      await press(page, "Enter");
    },
    layOut: () => press(page, "l"),
  };
}

for (const [seed, original] of CASES)
  test(`random edits leave a text that loads, and undo and redo restore its bytes (seed ${seed})`, async ({
    page,
    studio,
  }) => {
    const random = chance(seed);
    const all = gestures(page, random);
    await show(page, studio, original);
    const texts = new Set([original]);
    for (let step = 0; step < STEPS; step++) {
      const isEmpty = (await diagram(page).locator(".react-flow__node").count()) === 0;
      const name = isEmpty ? "add" : random.oneOf(Object.keys(all));
      await press(page, "f");
      await all[name]();
      await settled(page);
      const text = await studio.text();
      const { result } = outlineOf(text);
      expect(result, `after step ${step}, ${name}:\n${text}`).not.toBeNull();
      await expect(diagram(page).locator(".react-flow__node")).toHaveCount(result.sheet.blocks.length);
      await expect(diagram(page).locator(".wire")).toHaveCount(result.sheet.wires.length);
      texts.add(text);
    }
    expect(texts.size).toBeGreaterThan(STEPS / 2);

    const edited = await studio.text();
    for (const [name, keys, expected] of [
      ["Undo", "Control+z", original],
      ["Redo", "Control+Shift+z", edited],
    ]) {
      const button = page.getByRole("banner").getByRole("button", { name, exact: true });
      while (await button.isEnabled()) await page.keyboard.press(keys);
      expect(await studio.text()).toBe(expected);
    }
  });
