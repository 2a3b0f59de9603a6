// Opens the built page from disk. A test fails if the page throws or logs an error.
import { test as base, expect } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

export const PAGE = pathToFileURL(resolve("../../build/studio.html")).href;
export const source = (name) => readFileSync(resolve("../..", name), "utf8");
/** The native program's answer. */
export const native = (request) =>
  JSON.parse(
    spawnSync("../../build/orrery", ["request"], { input: JSON.stringify(request), maxBuffer: Infinity }).stdout,
  );

export const test = base.extend({
  studio: async ({ page }, run) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(PAGE);
    await run({
      open: (text, others = {}) =>
        page.evaluate((files) => window.orrery.open({ files, main: "model.xml" }), { "model.xml": text, ...others }),
      text: (name = "model.xml") => page.evaluate((file) => window.orrery.files()[file], name),
    });
    expect(errors).toEqual([]);
  },
});
export { expect };
