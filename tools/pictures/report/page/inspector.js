/* The panel beside the diagram: one block's metrics, plots and parameters. */
import {formatTime, formatValue, scaledTime, scaledUnit} from "../../playback/format.js";
import {blocks, button, byId, element, metricsOf, shape, structure} from "./data.js";

export const UNSURE = "± ?";
export const UNSURE_MEANS = "the run is too short or too unsteady for an interval that can be trusted";

export function estimateOf({text, error, theoryText, differs, note}) {
  return [
    element("span", {class: error === UNSURE ? "figure unsure" : "figure"}, text),
    error && " ",
    error && element("small", {class: "figure", title: error === UNSURE ? UNSURE_MEANS : null}, error),
    theoryText && element(
      "small", {class: differs ? "theory differs" : "theory", title: note}, `${differs ? "≠ " : ""}theory ${theoryText}`
    ),
  ];
}

/* A round number no less than the value. */
function ceiling(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * [1, 2, 4, 6, 8, 10].find((step) => step * decade >= value * (1 - 1e-9));
}

function seriesChart(metric) {
  const [left, right, top, bottom] = [44, 312, 8, 92];
  const {times} = structure;
  const [start, end] = [times[0], times[times.length - 1]];
  const largest = Math.max(...metric.series);
  const {name: unit, factor} = metric.unit === "s" ? scaledTime(largest) : scaledUnit(largest, metric.unit || "");
  const highest = factor * ceiling(largest / factor);
  const x = (window) => left + (right - left) * ((times[window] + times[window + 1]) / 2 - start) / (end - start);
  const y = (value) => bottom - (bottom - top) * value / highest;
  const path = metric.series.map((value, window) => {
    if (value === null) return "";
    return `${window && metric.series[window - 1] !== null ? "L" : "M"}${x(window).toFixed(1)},${y(value).toFixed(1)}`;
  });
  const caption = `${metric.name}${unit && ` (${unit})`} over time`;
  return element("figure", {}, element("figcaption", {}, caption), shape(
    "svg",
    {class: "chart", viewBox: "0 0 320 110", role: "img", "aria-label": caption},
    ...[0, highest / 2, highest].flatMap((value) => [
      shape("line", {class: "grid", x1: left, x2: right, y1: y(value), y2: y(value)}),
      shape("text", {x: left - 5, y: y(value) + 4, "text-anchor": "end"}, formatValue(value / factor)),
    ]),
    shape("text", {x: left, y: bottom + 15}, formatTime(start)),
    shape("text", {x: right, y: bottom + 15, "text-anchor": "end"}, formatTime(end)),
    shape("path", {class: "curve", d: path.join("")})
  ));
}

function pairTable(rows) {
  return element("table", {}, element("tbody", {}, ...rows.map(({name, title, style, value}) => element(
    "tr",
    {class: style, title},
    element("th", {scope: "row"}, name),
    element("td", {}, ...value)
  ))));
}

function plotsOf(path) {
  const charts = metricsOf(path).filter((metric) => metric.series && Math.max(...metric.series) > 0).map(seriesChart);
  const figures = [...document.querySelectorAll(".gallery figure")].filter((figure) => figure.dataset.owner === path);
  return [...charts, ...figures.map((figure) => figure.cloneNode(true))];
}

/* `open` is called to look inside a galaxy. */
export function inspect(path, {count, open} = {}) {
  const block = blocks.get(path) || {parameters: []};
  const metrics = metricsOf(path);
  const row = (metric) => ({name: metric.name, title: metric.doc, value: estimateOf(metric)});
  const main = metrics.some((metric) => metric.main) ? metrics.filter((metric) => metric.main) : metrics;
  const rest = metrics.filter((metric) => !main.includes(metric));
  const parameters = block.parameters.map(([name, value, isDefault]) => (
    {name, value: [value], style: isDefault ? "default" : null, title: isDefault ? "the default" : null}
  ));
  byId("inspector").replaceChildren(element(
    "div",
    {},
    element("h3", {}, path),
    element("p", {class: "note"}, [block.class, block.doc].filter(Boolean).join(": ")),
    count && element("p", {class: "note"}, `The first of ${count}. The stack has the colour of the busiest.`),
    open && button("Look inside", open, {id: "open"}),
    ...main.length ? [element("h4", {}, "Metrics"), pairTable(main.map(row))] : [],
    !metrics.length && block.parent && element("p", {class: "note"}, "It has no metrics of its own in this run."),
    rest.length > 0 && element("details", {}, element("summary", {}, `${rest.length} more`), pairTable(rest.map(row))),
    ...parameters.length ? [element("h4", {}, "Parameters"), pairTable(parameters)] : [],
    ...plotsOf(path)
  ));
  byId("inspector").scrollTop = 0;
}
