/* The report's data, and small helpers for showing it. Text from the model only ever becomes text nodes.
 *
 * data.views    one for each diagram: {path, network, parts: [{id, path, stack, count}], wires: [{id, from, to}]}
 * data.blocks   {path, parent, class, doc, parameters: [[name, value, isDefault]], view, outages: [[from, to]]}
 * data.changes  {time, text}, in order of time
 * data.owners   {name, metrics: [{kind, value, ci95, doubt, theory, differs, note, series}]}; `kind` and `note` index
 *               data.kinds ({name, unit, doc, main}) and data.notes; `doubt` is a bound or "± ?", as text
 * data.times    the borders of the series' windows, in seconds
 * data.timeUnit {name, seconds}, if the model names one
 * trace         null, or {stars, times, hops: [[sent, arrival, particle, from, to, jobClass]], levels: [{path, name,
 *               changes}]}; `from` and `to` index the stars, and `to` is -1 for a drop
 */
"use strict";
/* exported data, trace, blocks, metricsOf, byId, element, shape, linkButton, quantity, loadBand, unitFor */

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const trace = JSON.parse(byId("trace").textContent);
const blocks = new Map(data.blocks.map((block) => [block.path, block]));
const metricsByOwner = new Map(data.owners.map((owner) => [
  owner.name,
  owner.metrics.map((metric) => ({...metric, ...data.kinds[metric.kind], note: data.notes[metric.note]})),
]));

function metricsOf(owner) {
  return metricsByOwner.get(owner) || [];
}

function furnish(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null && value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.filter(Boolean));
  return node;
}

function element(tag, attributes, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

function shape(tag, attributes, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function linkButton(text, action) {
  const button = element("button", {type: "button", class: "link"}, text);
  button.addEventListener("click", action);
  return button;
}

/* The multiple of a base unit that suits a value: [its size, what follows the number]. */
function unitFor(value, unit) {
  const size = Math.abs(value);
  if (unit === "%") return [0.01, "%"];
  if (data.timeUnit && unit === "s") return [data.timeUnit.seconds, `\u00a0${data.timeUnit.name}`];
  if (data.timeUnit && unit === "1/s") return [1 / data.timeUnit.seconds, `/${data.timeUnit.name}`];
  if (unit === "1/s") return [1, "/s"];
  let prefixes = [];
  if (unit === "s" && size > 0) prefixes = [[1, ""], [1e-3, "m"], [1e-6, "µ"], [1e-9, "n"]];
  if (unit === "B" || unit === "bit/s") prefixes = [[1e12, "T"], [1e9, "G"], [1e6, "M"], [1e3, "k"]];
  const [factor, prefix] = prefixes.find(([least]) => size >= least) || [1, ""];
  return [factor, unit ? `\u00a0${prefix}${unit}` : ""];
}

/* An interval takes the unit of the value that it is `beside`. */
function quantity(value, unit, digits = 4, beside = value) {
  if (!Number.isFinite(value)) return "–";
  const [factor, suffix] = unitFor(beside || value, unit);
  const number = value / factor;
  if (number !== 0 && Math.abs(number) < 1e-4) return number.toExponential(Math.min(digits, 3) - 1) + suffix;
  const options = Math.abs(number) >= 10 ** digits ? {maximumFractionDigits: 0} : {maximumSignificantDigits: digits};
  return number.toLocaleString("en-US", options) + suffix;
}

/* As in load_scale.c. */
function loadBand(load) {
  return data.bands.filter((band, index) => index === 0 || load >= band.from - 0.005).pop();
}
