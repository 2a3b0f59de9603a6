import { spawnSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { button, cards, drop, onDisk } from "./files";
import { expect, PAGE, source, test } from "./studio";

const lessonOf = (page) => page.getByRole("region", { name: "Lesson", exact: true });
const taskOf = (page) => lessonOf(page).getByRole("region", { name: "Task" });

async function answer(page, number, text) {
  const form = page.getByRole("form", { name: `Exercise ${number}` });
  await form.getByLabel("Your answer").fill(text);
  await form.getByRole("button", { name: "Check" }).click();
  return form.getByRole("status");
}

async function rewrite(page, from, to) {
  const text = await page.evaluate(() => window.orrery.files()["task.xml"]);
  await page.getByLabel("Text of task.xml").fill(text.replace(from, to));
}

test("a lesson gives hints, explains what is right, and keeps the progress", async ({ page, studio }) => {
  await cards(page, "The course").first().click();
  await expect(lessonOf(page).getByRole("img", { name: "The mean wait against the load" })).toBeVisible();
  await expect(lessonOf(page)).not.toContainText("four services");
  await expect(await answer(page, 1, "5 s")).toContainText("That is the sojourn");
  await expect(await answer(page, 1, "4000ms")).toContainText("four services");

  await button(page, "Open the task's model").click();
  await button(page, "Check my model").click();
  await expect(taskOf(page)).toContainText("no wires lead from customers to station");
  await button(page, "XML pane").click();
  const desk = `<star name="d" class="station" service="exponential(30s)"/><connect from="customers" to="d"/>`;
  await rewrite(page, "</universe>", `${desk}<connect from="d" to="done"/></universe>`);
  await button(page, "Check my model").click();
  await expect(taskOf(page).getByRole("region", { name: "Solution" })).toContainText("The load is 0.75");

  await page.reload();
  await expect(taskOf(page)).toContainText("You have solved this.");
  expect(await studio.text("task.xml")).toContain(desk);
  await button(page, "Gallery").click();
  await expect(cards(page, "The course").first()).toContainText("2 of 4 done");
});

test("a teacher's lesson opens from a lab or a drop, and its text runs no code", async ({ page, studio }) => {
  const hostile = `<img src="data:," onerror="window.hasRun = 1"> <script>window.hasRun = 1</script>

[a link](javascript:window.hasRun=1) ![a plot](plot.svg)

## Exercises`;
  const lesson = onDisk("own/desks.md", source("doc/course/two-desks.md").replace("## Exercises", hostile));
  onDisk("own/plot.svg", `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="top.hasRun = 1"/>`);
  await drop(page, [lesson]);
  await expect(lessonOf(page).getByRole("heading", { name: "Two desks" })).toBeVisible();
  await button(page, "Gallery").click();
  await expect(cards(page, "Your lessons")).toHaveText(/Two desks/);

  const lab = test.info().outputPath("lab.html");
  expect(spawnSync("../../build/orrery", ["studio", lesson, "--page", fileURLToPath(PAGE), "-o", lab]).status).toBe(0);
  await page.goto(pathToFileURL(lab).href);
  await expect(lessonOf(page).getByRole("img", { name: "a plot" })).toBeVisible();
  await lessonOf(page).getByText("a link").click();
  expect(await studio.text("task.xml")).toContain("two_desks");
  expect(await page.evaluate(() => window.hasRun)).toBeUndefined();
  await expect(lessonOf(page).locator("a, script, [onerror]")).toHaveCount(0);
});
