import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, native, PAGE, source, test } from "./studio";

const onModel = (text, command, options = {}) => ({ command, arguments: ["m.xml"], options, files: { "m.xml": text } });
const onQueue = (command, options = {}) => onModel(source("universes/mm1.xml"), command, options);
const ask = (page, request) => page.evaluate((asked) => window.orrery.request(asked), request);
function fingerprint({ result, diagnostics }) {
  expect(result, diagnostics[0]?.text).not.toBeNull();
  return result.run.fingerprint;
}

/** Cancels as soon as a handler of that name has been told something that is more than 0. */
const cancelOn = (page, handler, request) =>
  page.evaluate(
    async ([name, asked]) => {
      const stopper = new AbortController();
      let told = null;
      const watch = { signal: stopper.signal, [name]: (news) => (told = news) && stopper.abort() };
      return { answer: await window.orrery.request(asked, watch), told };
    },
    [handler, request],
  );

test.beforeEach(({ studio }) => void studio);

test("every shipped universe has the program's fingerprint", async ({ page }) => {
  const names = readdirSync("../../universes", { recursive: true })
    .map((name) => `universes/${name}`)
    .filter((name) => statSync(`../../${name}`).isFile());
  const files = Object.fromEntries(names.map((name) => [name, source(name)]));
  const universes = names.filter((name) => name.endsWith(".xml") && files[name].includes("<universe"));
  expect(universes.length).toBeGreaterThan(30);
  for (const name of universes) {
    const isSlow = files[name].split("<universe")[0].includes("slow");
    const options = isSlow ? { stop: "2s", warmup: "0s" } : {};
    const request = { command: "run", arguments: [name], options, files };
    const answer = ask(page, request);
    const expected = fingerprint(native(request));
    expect(fingerprint(await answer), name).toBe(expected);
  }
});

test("a run tells its progress and its results so far, and they change nothing", async ({ page }) => {
  const request = onQueue("run", { stop: "1e7s" });
  const { answer, shares, interims } = await page.evaluate(async (asked) => {
    const [shares, interims] = [[], []];
    const watch = { onProgress: (share) => shares.push(share), onInterim: (result) => interims.push(result) };
    return { answer: await window.orrery.request(asked, watch), shares, interims };
  }, request);
  expect(shares).toEqual([...shares].sort((a, b) => a - b));
  expect(shares.at(-1)).toBeGreaterThan(0.1);
  expect(interims.at(-1).run.partial).toBe(true);
  expect(interims.at(-1).metrics["desk.utilization"].value).toBeCloseTo(0.8, 1);
  expect(fingerprint(answer)).toBe(fingerprint(native(request)));
});

test("a cancelled run, study or sweep gives what it has", async ({ page }) => {
  const run = await cancelOn(page, "onProgress", onQueue("run", { stop: "1e9s" }));
  expect([run.answer.status, run.answer.result.run.partial]).toEqual([130, true]);
  expect(run.answer.result.run.stop).toBeLessThan(1e9);

  const study = await cancelOn(page, "onInterim", onQueue("run", { replications: 100000, jobs: 2 }));
  expect(study.answer.status).toBe(130);
  expect(study.answer.result.run.replications).toBeGreaterThanOrEqual(study.told.run.replications);

  const sweep = await cancelOn(page, "onInterim", onQueue("sweep", { vary: "load=0.1:0.9:0.0001", jobs: 2 }));
  expect([sweep.answer.status, sweep.told.partial]).toEqual([130, true]);
  expect(sweep.answer.result.points).toEqual(expect.arrayContaining(sweep.told.points));
});

test("a request that is cancelled before it starts, or inside one long step, ends too", async ({ page }) => {
  const [early, stuck] = await page.evaluate(
    async (asked) => {
      const first = await window.orrery.request(asked, { signal: AbortSignal.abort() });
      // The worker never hears of the cancel, as in a step that does not end.
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (message) {
        if (message.kind !== "cancel") post.call(this, message);
      };
      const stopper = new AbortController();
      const watch = { signal: stopper.signal, onInterim: () => stopper.abort() };
      return [first, await window.orrery.request(asked, watch)];
    },
    onQueue("run", { replications: 1000000 }),
  );
  expect([early.status, early.result, early.diagnostics[0].code]).toEqual([130, null, "interrupted"]);
  expect([stuck.status, stuck.result.run.partial, stuck.diagnostics[0].code]).toEqual([130, true, "interrupted"]);
  expect((await ask(page, onQueue("run"))).status).toBe(0);
});

test("a short request is answered while more runs go on than there are cores", async ({ page }) => {
  const statuses = await page.evaluate(
    async ([endless, short]) => {
      const stopper = new AbortController();
      const length = navigator.hardwareConcurrency + 3;
      const runs = Array.from({ length }, () => window.orrery.request(endless, { signal: stopper.signal }));
      const answer = await window.orrery.request(short);
      stopper.abort();
      return [answer, ...(await Promise.all(runs))].map(({ status }) => status);
    },
    [onQueue("run", { stop: "1e9s" }), onQueue("check")],
  );
  expect(statuses).toEqual([0, ...statuses.slice(1).fill(130)]);
});

test("several workers give the answer of one", async ({ page }) => {
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    window.outcomes = 0;
    Worker.prototype.postMessage = function (message) {
      window.outcomes += message.kind === "outcome";
      post.call(this, message);
    };
  });
  for (const [command, options] of [
    ["run", { replications: 60, stop: "20000s", histogram: "desk.wait" }],
    ["sweep", { vary: "load=0.1:0.9:0.05", stop: "20000s" }],
    ["size", { vary: "desk.buffer=1:30", goal: "desk.loss <= 1%", stop: "20000s" }],
  ]) {
    const alone = await ask(page, onQueue(command, { ...options, jobs: 1, threads: 1 }));
    expect(await page.evaluate(() => window.outcomes)).toBe(0);
    expect(await ask(page, onQueue(command, { ...options, jobs: 4, threads: 1 }))).toEqual(alone);
    expect(alone.status).toBe(0);
    expect(await page.evaluate(() => window.outcomes)).toBeGreaterThan(0);
    await page.evaluate(() => (window.outcomes = 0));
  }
});

for (const [mishap, code, fault] of [
  ["a trap", "unclassified", "throw new WebAssembly.RuntimeError('unreachable')"],
  ["an overflow of the stack", "over-limit", "return 1 + performance.now()"],
])
  test(`${mishap} becomes a diagnostic, and the next request works`, async ({ page }) => {
    const request = onQueue("run", { replications: 1000000, jobs: 2 });
    await page.evaluate(
      (asked) => new Promise((onInterim) => (window.answer = window.orrery.request(asked, { onInterim }))),
      request,
    );
    // The library reads this clock, so the fault comes from within it.
    const spoil = `{ const now = performance.now; performance.now = () => { ${fault} };
                     self.mend = () => (performance.now = now); }`;
    await Promise.allSettled(page.workers().map((worker) => worker.evaluate(spoil)));
    const answer = await page.evaluate(() => window.answer);
    expect([answer.status, answer.diagnostics[0].code]).toEqual([1, code]);
    await Promise.allSettled(page.workers().map((worker) => worker.evaluate("self.mend?.()")));
    expect(fingerprint(await ask(page, onQueue("run")))).toBe(fingerprint(native(onQueue("run"))));
  });

test("memory that runs out becomes a diagnostic, and the next request works", async ({ page }) => {
  const greedy = onModel(
    `<universe stop="1e4s"><star name="a" class="Source" interval="1ms"/><star name="b" class="Delay" time="1e5s"/>
     <star name="c" class="Sink"/><connect from="a" to="b"/><connect from="b" to="c"/></universe>`,
    "run",
  );
  // Each worker's script begins by lowering the limit, so that the test need not fill 2 GiB.
  await page.addInitScript(() => {
    const cap = `{ const grow = WebAssembly.Memory.prototype.grow;
      WebAssembly.Memory.prototype.grow = function (pages) {
        return grow.call(this, this.buffer.byteLength < 2 ** 26 ? pages : 2 ** 16);
      }; }`;
    window.Blob = class extends Blob {
      constructor(parts, options) {
        super(options?.type?.includes("javascript") ? [cap, ...parts] : parts, options);
      }
    };
  });
  await page.reload();
  const answer = await ask(page, greedy);
  expect([answer.status, answer.diagnostics[0].code]).toEqual([1, "out-of-memory"]);
  expect((await ask(page, onQueue("run"))).status).toBe(0);
});

test("the deepest model that the language allows fits the browser's stack", async ({ page }) => {
  const depth = 60;
  const service = `${"abs(".repeat(90)}1s${")".repeat(90)}`;
  const galaxies = Array.from({ length: depth }, (_, level) => {
    const inner = level ? `class="g${level - 1}"` : `class="station" service="${service}"`;
    return `<galaxy name="g${level}"><input name="in"/><output name="out"/><star name="a" ${inner}/>
            <connect from="in" to="a"/><connect from="a" to="out"/></galaxy>`;
  });
  const text = `<universe stop="10s">${galaxies.join("")}
    <star name="s" class="Source" interval="2s"/><star name="g" class="g${depth - 1}"/>
    <star name="d" class="Delay" time="0s" count="20000"/><star name="end" class="Sink"/>
    <connect from="s" to="g"/><connect from="g" to="d[0]"/><connect from="d[19999]" to="end"/>
    <for var="i" from="1" to="19999"><connect from="d[i - 1]" to="d[i]"/></for></universe>`;
  const request = onModel(text, "run", { show: "end" });
  expect(fingerprint(await ask(page, request))).toBe(fingerprint(native(request)));
});

test("what needs the native program is refused by name", async ({ page }) => {
  const link = `<star name="l" class="Link" rate="1Mbit/s" pcap="l.pcap"/><star name="s" class="Sink"/>`;
  const files = { "t.dot": "graph { A -- B }", "c.pcap": { base64: "1MOyoQIABAAAAAAAAAAAAP//AAABAAAA" } };
  for (const [name, request] of [
    ["plug-in blue.so", onModel(`<universe stop="1s"><plugin src="blue.so"/></universe>`, "check")],
    ["DOT", { command: "generate", arguments: ["t.dot"], options: { gravity: "1Mbit/s", output: "n" }, files }],
    ["capture", { command: "analyze", arguments: ["c.pcap"], files }],
    ["l.pcap", onModel(`<universe stop="1s">${link}<connect from="l" to="s"/></universe>`, "run")],
    ["Graphviz", onQueue("dot", { output: "d.png" })],
    ["gnuplot", onQueue("run", { output: "p.svg", histogram: "desk.wait" })],
  ]) {
    const { status, diagnostics } = await ask(page, request);
    expect([status, diagnostics[0].code], diagnostics[0].text).toEqual([1, "missing-tool"]);
    expect(diagnostics[0].message).toContain(name);
    expect(diagnostics[0].message).toContain("needs the native program");
  }
});

test("the page may load nothing and run no other script", async ({ context }, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true });
  writeFileSync(`${outputDir}/other.js`, "window.ran = true");
  const page = await context.newPage();
  await page.goto(PAGE);
  const refused = await page.evaluate(
    (src) =>
      new Promise((resolve) => {
        const seen = [];
        document.addEventListener("securitypolicyviolation", (event) => {
          if (seen.push(event.effectiveDirective) === 3) resolve(seen.sort());
        });
        document.body.append(
          Object.assign(document.createElement("script"), { src }),
          Object.assign(document.createElement("script"), { text: "window.ran = true" }),
          Object.assign(new Image(), { src }),
        );
      }),
    pathToFileURL(`${outputDir}/other.js`).href,
  );
  expect(refused).toEqual(["img-src", "script-src-elem", "script-src-elem"]);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test("the page has the notices of what it holds", async ({ page }) => {
  const notices = await page.locator("#licences").textContent();
  for (const part of ["The Orrery authors", "Expat", "Jansson", "minizip", "musl", "react-dom", "Meta Platforms"])
    expect(notices).toContain(part);
});

test("a lab that the program writes holds its model, and its engine works", async ({ page }, info) => {
  const lab = info.outputPath("lab.html");
  expect(
    spawnSync("../../build/orrery", ["studio", "../../universes/mm1.xml", "--page", fileURLToPath(PAGE), "-o", lab])
      .status,
  ).toBe(0);
  await page.goto(pathToFileURL(lab).href);
  const [{ main, files }] = JSON.parse(await page.locator("#lab").textContent()).models;
  const answer = await ask(page, { command: "run", arguments: [main], files });
  expect(fingerprint(answer)).toBe(fingerprint(native(onQueue("run"))));
});
