#!/usr/bin/env node
// Times the Studio's page in Chromium beside the program on one thread, and prints a table. Run it on an idle machine,
// after tools/quickstart and tools/build-studio. It stops if the two did other work.
/* global globalThis */
"use strict";
const assert = require("node:assert/strict");
const { execFileSync, execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { chromium } = require("../studio/node_modules/playwright-core");

const ROUNDS = 3;
const inTree = (name) => path.join(__dirname, "../..", name);
const filesOf = (...names) => Object.fromEntries(names.map((name) => [name, fs.readFileSync(inTree(name), "utf8")]));
const median = (values) => [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)];

function native(request) {
  const input = JSON.stringify(request);
  return JSON.parse(execFileSync(inTree("build/orrery"), ["request"], { input, maxBuffer: Infinity }));
}

function runs() {
  const [links, matrix, nodes] = ["links", "matrix", "nodes"].map((name) => `config/bwin/${name}.csv`);
  const generate = { command: "generate", arguments: [links], options: { matrix, nodes, output: "net" } };
  const network = native({ ...generate, files: filesOf(links, matrix, nodes) }).files;
  const run = (model, options, files = filesOf(model)) =>
    ({ command: "run", arguments: [model], options: { threads: 1, ...options }, files });
  return [
    ["B-WiN, 30 s", run("net/network.xml", { stop: "30s", warmup: "10s" }, network)],
    ["M/M/1, 20 million s", run("universes/mm1.xml", { stop: "2e7s" })],
    ["M/M/1, 100 replications on all cores", run("universes/mm1.xml", { replications: 100 })],
    ["M/M/1 as shipped, as for a slider", run("universes/mm1.xml", {})],
  ];
}

function timeProgram(request) {
  const start = performance.now();
  const { fingerprint } = native(request).result.run;
  return { fingerprint, milliseconds: performance.now() - start };
}

// It runs in the page.
async function timePage(request) {
  const start = performance.now();
  const { fingerprint } = (await globalThis.orrery.request(request, { onInterim() {} })).result.run;
  return { fingerprint, milliseconds: performance.now() - start };
}

async function main() {
  const executablePath = process.env.CHROMIUM || execSync("command -v chromium").toString().trim();
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(inTree("build/studio.html")).href);
    console.log(`Chromium ${browser.version()}; medians of ${ROUNDS}\n`);
    console.log("| Work | Program, ms | Page, ms | Ratio | Page's first run, ms |\n| --- | --- | --- | --- | --- |");
    for (const [name, request] of runs()) {
      const [ofProgram, ofPage] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        const [there, here] = [await page.evaluate(timePage, request), timeProgram(request)];
        assert.equal(there.fingerprint, here.fingerprint, name);
        ofPage.push(there.milliseconds);
        ofProgram.push(here.milliseconds);
      }
      const [program, inPage, first] = [median(ofProgram), median(ofPage), ofPage[0]].map(Math.round);
      console.log(`| ${name} | ${program} | ${inPage} | ${(median(ofPage) / median(ofProgram)).toFixed(1)} | ${first} |`);
    }
  } finally {
    await browser.close();
  }
}

main();
