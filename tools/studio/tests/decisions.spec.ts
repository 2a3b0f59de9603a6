import { expectProgramsCsv, field, openTab, panel, repeated, SHORT_MM1, start } from "./answers";
import { expect, source, test } from "./studio";

test("two designs are compared, and one is called better only where the good way is known", async ({
  page,
  studio,
}) => {
  await studio.open(SHORT_MM1);
  await openTab(page, "Compare");
  await expect(field(page, "Parameter 1: values")).toHaveValue("0.8, 0.88");
  await start(page, "Compare");
  const row = (metric) => panel(page).getByRole("row").filter({ hasText: metric });
  await expect(row("desk.wait")).toContainText("higher: load=0.8 is better");
  await expect(row("desk.utilization")).toContainText(/higher\d/);

  await field(page, "Deciding metric").selectOption("desk.utilization");
  await field(page, "Which way is better").selectOption("maximize");
  await start(page, "Compare");
  await expect(row("desk.utilization")).toContainText("higher: load=0.88 is better");
  await expectProgramsCsv(page, SHORT_MM1);
});

test("the workers find the staff that Erlang's formula asks for, as the program does", async ({ page, studio }) => {
  const model = source("universes/workshop.xml").replace("2000h", "500h");
  await studio.open(model);
  await openTab(page, "Optimise");
  for (const number of [1, 2, 3]) {
    if (number > 1) await panel(page).getByRole("button", { name: "Another parameter" }).click();
    await field(page, `Parameter ${number}: values`).fill("1:8");
  }
  await field(page, "Objective").fill("3 * cutters + 5 * welders + 2 * painters");
  await field(page, "Goal 1: metric").selectOption("total_wait");
  await field(page, "Goal 1: limit").fill("13");
  await start(page, "Optimise");
  await expect(panel(page)).toContainText("cutters=3, welders=5, painters=4 is the best design found");
  await expect(panel(page)).not.toContainText("Partial");
  await expect(panel(page).getByRole("row").nth(2)).toContainText("worse by 2");
  for (const sentence of JSON.parse(await repeated(page, model, "json")).summary.slice(2))
    await expect(panel(page)).toContainText(sentence);

  await field(page, "Budget").fill("cutters + welders + painters <= 11");
  await field(page, "Method").selectOption("analytic");
  await start(page, "Optimise");
  await expect(panel(page)).toContainText("NO DESIGN meets the goals");
});
