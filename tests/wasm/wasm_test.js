// The library as WebAssembly gives the native program's answers: node wasm_test.js BUILD_FOLDER
"use strict";
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");

const build = path.resolve(process.argv[2]);
const [DONE, WAITING] = [0, 2];

const source = (name) => fs.readFileSync(path.join(__dirname, "../..", name), "utf8");
const onModel = (name, command, options) =>
  ({ command, arguments: ["model.xml"], options, files: { "model.xml": source(`universes/${name}`) } });

function instance() {
  const wasmBinary = fs.readFileSync(path.join(build, "wasm/orrery.wasm"));
  return require(path.join(build, "wasm/orrery.js"))({ wasmBinary });
}

function native(request) {
  const input = JSON.stringify(request);
  return JSON.parse(spawnSync(path.join(build, "orrery"), ["request"], { input, maxBuffer: Infinity }).stdout);
}

// Calls `use` with the address and length of a copy of the bytes in the instance's memory.
function withBytes(orrery, bytes, use) {
  const address = orrery._malloc(bytes.length);
  orrery.HEAPU8.set(bytes, address);
  const result = use(address, bytes.length);
  orrery._free(address);
  return result;
}

const withRequest = (orrery, request, use) => withBytes(orrery, Buffer.from(`${JSON.stringify(request)}\0`), use);

// `give` returns an address, and stores a size at the one that it is passed.
function takeBytes(orrery, give) {
  return withBytes(orrery, new Uint8Array(4), (size) => {
    const address = give(size);
    return address ? orrery.HEAPU8.slice(address, address + orrery.HEAPU32[size / 4]) : null;
  });
}

function takeAnswer(orrery, address) {
  const answer = JSON.parse(orrery.UTF8ToString(address));
  orrery._orr_answer_free(address);
  return answer;
}

const ask = (orrery, request) => takeAnswer(orrery, withRequest(orrery, request, (text) => orrery._orr_request(text, 0, 0)));

// The two C libraries may differ in a logarithm's last digit.
function assertAlike(got, want, place = "result") {
  if (typeof want === "number" && typeof got === "number") {
    assert.ok(Math.abs(got - want) <= 1e-6 * Math.abs(want) + 1e-12, `${place} is ${got}, not ${want}`);
  } else if (want && got && typeof want === "object") {
    assert.deepEqual(Object.keys(got), Object.keys(want), place);
    Object.keys(want).forEach((key) => assertAlike(got[key], want[key], `${place}.${key}`));
  } else {
    assert.equal(got, want, place);
  }
}

test("M/M/1 has the wait of its formula, and the native fingerprint and figures", async () => {
  const request = onModel("mm1.xml", "run", { set: ["load=0.5"], histogram: ["desk.wait"] });
  const { status, result } = ask(await instance(), request);
  const wait = result.metrics["desk.wait"];
  assert.equal(status, 0);
  assert.ok(Math.abs(wait.value - 1) < 2 * wait.ci95 && wait.ci95 < 0.05);
  assertAlike(result, native(request).result);
});

test("a network is generated in memory, and answered by each method", async () => {
  const orrery = await instance();
  const files = { "links.csv": "from,to,rate,delay\nA,B,10Mbit/s,5ms\nB,C,10Mbit/s,5ms\n" };
  const options = { gravity: "12Mbit/s", output: "net", stop: "30s", warmup: "5s" };
  const made = ask(orrery, { command: "generate", arguments: ["links.csv"], options, files }).files;
  for (const method of ["simulation", "analytic", "tfa"]) {
    const request = { command: "run", arguments: ["net/network.xml"], options: { method, threads: 1 }, files: made };
    const { status, result } = ask(orrery, request);
    assert.equal(status, 0);
    assertAlike(result, native(request).result);
  }
});

test("a workbook and a packed log are read as the program reads them", async () => {
  const orrery = await instance();
  for (const [name, options] of [["workbook/calls.xlsx", { column: "talk" }], ["gzip/access.log.gz", { column: "size" }]]) {
    const base64 = fs.readFileSync(path.join(__dirname, "../fuzz/seeds", name), "base64");
    const request = { command: "analyze", arguments: ["data"], options, files: { data: { base64 } } };
    const { status, result } = ask(orrery, request);
    assert.equal(status, 0);
    const { metrics } = native(request).result;
    for (const key of ["count", "mean", "min", "max"]) assertAlike(result.metrics[key], metrics[key], key);
  }
});

test("a mistake is data, also in mid-run", async () => {
  const orrery = await instance();
  const misspelt = ask(orrery, onModel("mm1.xml", "run", { set: ["desk.server=2"] }));
  assert.deepEqual([misspelt.status, misspelt.diagnostics[0].suggestion], [1, "servers"]);
  const request = onModel("mm1.xml", "run", { set: ["desk.service=normal(1s, 0.3s)"] });
  assert.equal(ask(orrery, request).status, 1);
  assert.deepEqual(ask(orrery, request).diagnostics, native(request).diagnostics);
});

test("a second instance, which shares no memory, takes over runs as a browser's worker would", async () => {
  const [home, away] = [await instance(), await instance()];
  const request = onModel("mm1.xml", "run", { replications: 12, stop: "20000s" });
  const operation = withRequest(home, request, (text) => home._orr_operation_begin(text, 1));
  const worker = withRequest(away, request, (text) => away._orr_worker_new(text));
  let orders = 0;
  for (let state; (state = home._orr_operation_advance(operation, 0)) !== DONE;) {
    assert.notEqual(state, WAITING);
    const order = takeBytes(home, (size) => home._orr_operation_take_order(operation, size));
    if (order) {
      const outcome = withBytes(away, order, (bytes, length) =>
        takeBytes(away, (size) => away._orr_worker_run(worker, bytes, length, size)));
      assert.ok(withBytes(home, outcome, (bytes, length) => home._orr_operation_return_outcome(operation, bytes, length)));
      orders += 1;
    }
  }
  assert.ok(orders > 5);
  assertAlike(takeAnswer(home, home._orr_operation_answer(operation)).result, native(request).result);
});
