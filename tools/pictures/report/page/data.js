/* The report's data, and small helpers for showing it. Text from the model only ever becomes text nodes.
 *
 * structure.views    one for each diagram: {path, isPattern, isMachine, parts: [{id, path, stack, count, isQueue, load}],
 *                    sheet}; `load` is the owner and the name of the metric that a part shows, and `sheet` comes with a film
 * structure.blocks   {path, parent, class, doc, parameters: [[name, value, isDefault]], view}
 * structure.times    the borders of the series' windows, in seconds
 * structure.changes, structure.outages   as in a film
 * data.owners        {name, metrics: [{kind, value, ci95, text, error, theory, theoryText, difference, differs, note,
 *                    series}]}; `kind` and `note` index data.kinds ({name, unit, doc, main}) and data.notes
 * films              by view: what the command `film` gives, or null
 */
import {setTimeUnit} from "../../playback/format.js";

export const byId = (id) => document.getElementById(id);
export const data = JSON.parse(byId("data").textContent);
export const structure = JSON.parse(byId("structure").textContent);
export const films = JSON.parse(byId("films").textContent);
export const blocks = new Map(structure.blocks.map((block) => [block.path, block]));
const metricsByOwner = new Map(data.owners.map((owner) => [
  owner.name,
  owner.metrics.map((metric) => ({...metric, ...data.kinds[metric.kind], note: data.notes[metric.note]})),
]));
setTimeUnit(structure.timeUnit);

export function metricsOf(owner) {
  return metricsByOwner.get(owner) || [];
}

function furnish(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null && value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export function element(tag, attributes, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

export function shape(tag, attributes, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(text, action, attributes = {}) {
  const node = element("button", {type: "button", ...attributes}, text);
  node.addEventListener("click", action);
  return node;
}

export function linkButton(text, action) {
  return button(text, action, {class: "link"});
}
