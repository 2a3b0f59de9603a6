// The animation: its controls, its words, and that each job is in one place.
import { button } from "./files";
import { expect, native, test } from "./studio";

/** A job comes each second and needs 2.5 s, so the one waiting place is taken when the third comes. */
const FULL = `<universe stop="60s">
  <param name="places" value="1" type="integer" range="[0, 20]"/>
  <star name="in" class="Source" interval="1s"/>
  <star name="desk" class="station" service="2.5s" buffer="places"/>
  <star name="done" class="Sink"/>
  <connect from="in" to="desk"/>
  <connect from="desk" to="done"/>
</universe>`;

const CLASSES = `<universe stop="60s">
  <star name="slow" class="Source" interval="1s" job_class="plain"/>
  <star name="fast" class="Source" interval="3.5s" job_class="gold" priority="1"/>
  <star name="desk" class="station" service="20s" discipline="priority"/>
  <star name="done" class="Sink"/>
  <connect from="slow" to="desk"/>
  <connect from="fast" to="desk"/>
  <connect from="desk" to="done"/>
</universe>`;

const bar = (page) => page.getByRole("region", { name: "Playback" });
const words = (page) => bar(page).getByRole("status");
const clock = (page) => page.getByRole("textbox", { name: "Clock" });
const block = (page, name) => page.locator(`.react-flow__node[data-id="${name}"]`);
const jobsIn = (page, line) => page.locator(`.job[data-line="${line}"]`);

async function begin(page, studio, text) {
  await studio.open(text);
  await expect(block(page, "desk")).toBeVisible();
  await button(page, "Step forward").click();
  await expect(clock(page)).toHaveValue("1 s");
}

async function goTo(page, time) {
  await clock(page).fill(time);
  await clock(page).press("Enter");
  await expect(words(page)).toHaveText("");
}

test("steps say what happens, show a drop, and go back, by mouse and by keyboard", async ({ page, studio }) => {
  await begin(page, studio, FULL);
  await expect(words(page)).toHaveText("Job 1 comes from in and starts service in desk.");
  await page.keyboard.press(".");
  await page.keyboard.press(".");
  await expect(words(page)).toHaveText("Job 3 comes from in and is dropped by desk.");
  await expect(page.locator(".jobs > .job-cross")).toHaveCount(1);
  await expect(page.locator(".job")).toHaveCount(2);
  await page.getByRole("slider", { name: "Time" }).press("ArrowRight");
  await expect(words(page)).toHaveText("Job 1 leaves desk and ends in done. Job 2 starts service in desk.");
  await expect(jobsIn(page, "in service desk")).toHaveAttribute("data-job", "2");
  await expect(clock(page)).toHaveValue("3.5 s");
  await page.keyboard.press(",");
  await expect(clock(page)).toHaveValue("3 s");
  await expect(jobsIn(page, "in service desk")).toHaveAttribute("data-job", "1");
  await expect(jobsIn(page, "waiting desk")).toHaveAttribute("data-job", "2");
});

test("in every frame each job is drawn once, and jobs are seen on the wires", async ({ page, studio }) => {
  await begin(page, studio, FULL);
  const [source, desk] = [await block(page, "in").boundingBox(), await block(page, "desk").boundingBox()];
  await page.getByRole("combobox", { name: "Speed" }).selectOption("4");
  await button(page, "Play").click();
  const frames = await page.evaluate(
    async ([left, right]) => {
      const seen = [];
      while (seen.length < 60 || !seen.some(({ isOnWire }) => isOnWire)) {
        await new Promise(requestAnimationFrame);
        const dots = [...document.querySelectorAll(".job")];
        const places = dots.map((dot) => dot.querySelector("circle").getBoundingClientRect().x);
        seen.push({ jobs: dots.map((dot) => dot.dataset.job), isOnWire: places.some((x) => x > left && x < right) });
      }
      return seen;
    },
    [source.x + source.width, desk.x - 20],
  );
  for (const { jobs } of frames) {
    expect(new Set(jobs).size).toBe(jobs.length);
    // One in service, one waiting, and one that comes.
    expect(jobs.length).toBeLessThanOrEqual(3);
  }
  await page.keyboard.press("p");
  await expect(button(page, "Play")).toBeVisible();
});

test("classes have colours, priority goes to the front, and a long queue has a count", async ({ page, studio }) => {
  await begin(page, studio, CLASSES);
  await goTo(page, "10.2 s");
  const options = { at: "10.2s", warmup: "0s", replications: 2, show: "desk.queue_length" };
  const { series } = native({ command: "run", arguments: ["m.xml"], files: { "m.xml": CLASSES }, options }).result;
  const waiting = jobsIn(page, "waiting desk");
  await expect(page.locator(".job-count")).toHaveText(
    `+${series["desk.queue_length"].value[0] - (await waiting.count())}`,
  );
  const gold = await bar(page)
    .getByRole("listitem")
    .filter({ hasText: "gold" })
    .locator("i")
    .evaluate((swatch) => getComputedStyle(swatch).backgroundColor);
  const line = await waiting
    .locator("circle")
    .evaluateAll((dots) => dots.map((dot) => ({ x: dot.getBoundingClientRect().x, fill: getComputedStyle(dot).fill })));
  expect(line.sort((one, other) => other.x - one.x).map(({ fill }) => fill === gold)).toEqual([true, true, false]);
});

test("inside a galaxy the same run goes on", async ({ page, studio }) => {
  await begin(page, studio, FULL);
  await goTo(page, "3.2 s");
  await block(page, "desk").dblclick();
  await expect(jobsIn(page, "waiting queue")).toHaveAttribute("data-job", "2");
  await expect(jobsIn(page, "in service server")).toHaveAttribute("data-job", "1");
  await button(page, "Step forward").click();
  await expect(words(page)).toContainText("Job 1 leaves server and goes out by “out”.");
});

test("a film has the sliders' values, outlasts a move of a block, and goes with a change", async ({ page, studio }) => {
  await begin(page, studio, FULL);
  await page.getByRole("slider", { name: "places" }).press("Home");
  await expect(button(page, "Animate")).toBeVisible();
  await button(page, "Step forward").click();
  await expect(clock(page)).toHaveValue("1 s");
  await button(page, "Step forward").click();
  await expect(words(page)).toHaveText("Job 2 comes from in and is dropped by desk.");

  await block(page, "done").click();
  await page.keyboard.press("ArrowDown");
  await expect.poll(studio.text).toContain("<layout");
  await expect(clock(page)).toHaveValue("2 s");
  await page.keyboard.press("Delete");
  await expect(page.locator(".jobs")).toHaveCount(0);
});

test("a film has the seed of the run's options", async ({ page, studio }) => {
  const model = FULL.replace('interval="1s"', 'interval="exponential(1s)"');
  const options = { seed: 7, moves: 10 };
  const film = native({ command: "film", arguments: ["model.xml"], options, files: { "model.xml": model } }).result;
  await studio.open(model);
  await button(page, "Run options").click();
  await page.getByRole("form", { name: "Run options" }).getByLabel("Seed").fill("7");
  await button(page, "Run with these").click();
  await button(page, "Step forward").click();
  await expect(words(page)).toContainText("Job 1");
  const [, time, milli] = /([\d.]+) (m?)s/.exec(await clock(page).inputValue());
  expect(time / (milli ? 1000 : 1)).toBeCloseTo(film.moves[0].time, 2);
});

test("the next film follows on, and a faulty model says why it has none", async ({ page, studio }) => {
  await begin(page, studio, FULL.replace("60s", "5000s"));
  await page.getByRole("slider", { name: "Time" }).press("End");
  await expect(clock(page)).not.toHaveValue("1 s");
  const end = await clock(page).inputValue();
  await button(page, "Step forward").click();
  await expect.poll(async () => parseFloat(await clock(page).inputValue())).toBeGreaterThan(parseFloat(end));
  expect(parseFloat(await clock(page).inputValue())).toBeLessThanOrEqual(parseFloat(end) + 1);

  await studio.open(FULL.replace("2.5s", "2.5kB"));
  await expect(page.getByText(/\b1 error/).first()).toBeVisible();
  await button(page, "Animate").click();
  await expect(page.getByText(/There is nothing to play: .*service/)).toBeVisible();
});
