// Playwright drives only its own Firefox, so the distribution's is driven by Puppeteer, over WebDriver BiDi.
import { expect, test } from "@playwright/test";
import { spawnSync } from "node:child_process";
import puppeteer from "puppeteer-core";
import { native, PAGE, source } from "./studio";

const firefox = process.env.FIREFOX ?? spawnSync("sh", ["-c", "command -v firefox-esr"]).stdout.toString().trim();

test("Firefox shows a model from disk, runs it on several workers, and cancels", async () => {
  test.skip(!firefox && process.env.CI !== "true", "this needs Firefox");
  expect(firefox, "this needs firefox-esr, and under CI=true no test is skipped").toBeTruthy();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: firefox, timeout: 120_000 });
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.setViewport({ width: 1366, height: 768 });
    await page.goto(PAGE);
    const files = { "m.xml": source("universes/mm1.xml") };
    await page.evaluate((given) => window.orrery.open({ files: given, main: "m.xml" }), files);
    await expect.poll(() => page.evaluate(() => document.body.innerText)).toContain("desk");

    const request = { command: "run", arguments: ["m.xml"], options: { replications: 8, jobs: 2 }, files };
    const { result } = await page.evaluate((asked) => window.orrery.request(asked), request);
    expect(result.run.fingerprint).toBe(native(request).result.run.fingerprint);

    const cancelled = await page.evaluate(
      (asked) => {
        const stopper = new AbortController();
        return window.orrery.request(asked, {
          signal: stopper.signal,
          onProgress: (share) => share && stopper.abort(),
        });
      },
      { ...request, options: { stop: "1e9s" } },
    );
    expect([cancelled.status, cancelled.result.run.partial]).toEqual([130, true]);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
