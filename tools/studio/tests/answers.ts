// What the tests of the answers share.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, source } from "./studio";

export const MM1 = source("universes/mm1.xml");
export const SHORT_MM1 = MM1.replace('stop="200000s"', 'stop="20000s"');

/** The tab that is shown. */
export const panel = (page) => page.getByRole("region", { name: "Answers" }).getByRole("tabpanel");
export const row = (page, path) => panel(page).getByRole("row", { name: path, exact: true });
export const field = (page, name) => panel(page).getByLabel(name, { exact: true });
export const settled = (page) => expect(panel(page).locator(".answers-footer")).toHaveAttribute("aria-busy", "false");

export async function run(page) {
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await settled(page);
}

export const openTab = (page, name) => page.getByRole("region", { name: "Answers" }).getByRole("tab", { name }).click();

export async function start(page, action) {
  await panel(page).getByRole("button", { name: action, exact: true }).click();
  await settled(page);
}

export async function save(page, item) {
  await panel(page).getByRole("button", { name: "Save" }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("menuitem", { name: item }).click(),
  ]);
  return readFileSync(await download.path());
}

/** What a shell prints for a command, beside that model. */
export function inShell(command, model) {
  const folder = mkdtempSync(join(tmpdir(), "orrery-"));
  try {
    writeFileSync(join(folder, "model.xml"), model);
    const env = { ...process.env, PATH: `${resolve("../../build")}:${process.env.PATH}` };
    return execFileSync("sh", ["-c", `${command} --quiet`], { cwd: folder, env, encoding: "utf8" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const repeated = async (page, model, format) =>
  inShell(`${await field(page, "Command").textContent()} --format ${format}`, model);

/** The two C libraries' mathematics can differ in an interval's last digits. */
export async function expectProgramsCsv(page, model) {
  const cellsOf = (csv) => csv.split(/([,\n])/);
  const saved = cellsOf(String(await save(page, "Results as CSV")));
  const printed = cellsOf(await repeated(page, model, "csv"));
  expect(saved.map((cell, index) => (Math.abs(cell / printed[index] - 1) < 1e-10 ? printed[index] : cell))).toEqual(
    printed,
  );
}
