import { formatMetric, formatValue, setTimeUnit } from "../src/ui/format";
import { expect, native, source, test } from "./studio";

function expectAsInTable(model, options) {
  const request = {
    command: "run",
    arguments: ["m.xml"],
    files: { "m.xml": model },
    infinities: true,
    annotated: true,
  };
  const { result, text } = native({ ...request, options: { show: "*", format: "table", ...options } });
  const printed = new Map(
    text
      .split("\n")
      .map((line) => line.replace(/ +\[\d+\]$/, "").split(/ {2,}/))
      .map(([path, ...cells]) => [path, cells.join(" ")]),
  );
  const paths = Object.keys(result.metrics);
  expect(paths.length).toBeGreaterThan(5);
  expect(paths.map((path) => `${path} ${formatMetric(result.metrics[path])}`)).toEqual(
    paths.map((path) => `${path} ${printed.get(path)}`),
  );
}

test("intervals, bounds, short runs and infinities read as in the program's table", () => {
  const queue = source("universes/mm1.xml");
  expectAsInTable(queue, { set: "desk.buffer=90" });
  expectAsInTable(queue, { stop: "2100s" });
  expectAsInTable(queue, { set: "load=1.2", method: "analytic" });
  expectAsInTable(queue, { set: "desk.buffer=70", method: "analytic" });
  expectAsInTable(queue, { set: ["load=2", "desk.buffer=1000"], stop: "4000s" });
  expectAsInTable(source("universes/tcp_fairness.xml"), { stop: "4s", warmup: "1s" });
});

test("values of every size and unit read as in the program's table", () => {
  const digits = [0, 1, -1.5, 1.0625, 1.1875, 9.9995, 9.99949, 1.2345, 2.5, 1.0005, 7.77777];
  const values = digits.flatMap((digit) =>
    [-14, -7, -5, -4, -3, -1, 0, 2, 3, 4, 6, 11, 16].map((power) => `${digit}e${power}`),
  );
  const metrics = ["", "s", "B", "bit/s", "/s", "%"].flatMap((unit, kind) =>
    values.map(
      (value, index) =>
        `<metric name="m${kind}_${index}" ${unit === "%" ? `unit="%" value="${value}"` : `value="${value}${unit}"`}/>`,
    ),
  );
  expectAsInTable(source("universes/mm1.xml").replace("</universe>", `${metrics.join("")}</universe>`), {
    method: "analytic",
  });
});

test("times and rates read in the model's unit as in the program's table", () => {
  for (const unit of ["h", "ms"]) {
    setTimeUnit(unit);
    expectAsInTable(source("universes/mm1.xml").replace("<universe", `<universe time_unit="${unit}"`), {
      stop: "5000s",
    });
  }
  setTimeUnit(undefined);
});

test("what is undefined differs from what is infinite", () => {
  expect([formatValue(null, "s"), formatValue(Infinity, "s")]).toEqual(["-", "inf s"]);
});
