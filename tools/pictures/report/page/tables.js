/* The tables of results: a row for each metric of a lone block, and a row for each member of an array. */
import {button, byId, data, element, linkButton, metricsOf} from "./data.js";
import {estimateOf, UNSURE, UNSURE_MEANS} from "./inspector.js";
import {stage} from "./stage.js";

const ROWS_AT_FIRST = 20;
const LEAST_ARRAY = 4;

/* A cell is {key, content}: what it sorts by, and what it shows. Empty cells come last either way. */
function compareCells(a, b, direction) {
  const isEmpty = (cell) => cell.key === null || cell.key === undefined || Number.isNaN(cell.key);
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) - isEmpty(b);
  return direction * (typeof a.key === "string" ? a.key.localeCompare(b.key, "en", {numeric: true}) : a.key - b.key);
}

/* On a phone each cell bears the name of its column. */
function tableRow(cells, columns) {
  return element("tr", {}, ...cells.map(({content, style}, column) => column
    ? element("td", {class: style, "data-name": columns[column].name}, ...content)
    : element("th", {scope: "row", tabindex: -1}, ...content)));
}

/* Columns are {name, doc, isText}. `firstSort` is a column to sort by, falling, or -1. */
function sortableTable(columns, rows, firstSort, rowsAtFirst) {
  const body = element("tbody", {});
  const all = button("Show all", () => {
    shown = rows.length;
    fill();
    body.rows[rowsAtFirst].cells[0].focus({preventScroll: true});
  });
  const more = element("p", {class: "more note"}, `The first ${rowsAtFirst} of ${rows.length} rows.`, all);
  let shown = rows.length > 1.5 * rowsAtFirst ? rowsAtFirst : rows.length;
  const fill = () => {
    body.replaceChildren(...rows.slice(0, shown).map((cells) => tableRow(cells, columns)));
    more.hidden = shown === rows.length;
  };
  const headings = columns.map(({doc, isText}) => element("th", {scope: "col", title: doc, class: isText ? "words" : null}));
  const sortBy = (column) => {
    const before = headings[column].getAttribute("aria-sort");
    const rises = before ? before === "descending" : Boolean(columns[column].isText);
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[column].setAttribute("aria-sort", rises ? "ascending" : "descending");
    rows.sort((a, b) => compareCells(a[column], b[column], rises ? 1 : -1));
    fill();
  };
  headings.forEach((heading, column) => heading.append(linkButton(columns[column].name, () => sortBy(column))));
  if (firstSort >= 0) sortBy(firstSort);
  else fill();
  const table = element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body);
  return [element("div", {class: "scroller"}, table), more];
}

function ownerCell(owner, text = owner) {
  return {key: text, content: [owner ? linkButton(text, () => stage.reveal(owner)) : text]};
}

function mainMetrics(owner) {
  return metricsOf(owner).filter((metric) => metric.main);
}

function differenceCell({difference, differs}) {
  if (difference === undefined) return {content: [differs && "≠"], style: "differs"};
  const text = `${differs ? "≠ " : ""}${difference > 0 ? "+" : ""}${difference.toFixed(1)}%`;
  return {key: Math.abs(difference), content: [text], style: differs ? "differs" : null};
}

function metricTable(owners) {
  const metrics = owners.flatMap((owner) => mainMetrics(owner).map((metric) => ({...metric, owner})));
  const has = (field) => metrics.some((metric) => metric[field] !== undefined);
  const words = (text) => ({key: text, content: [text], style: "words"});
  const columns = [
    {name: "metric", isText: true, cell: (m) => ownerCell(m.owner, m.owner ? `${m.owner}.${m.name}` : m.name)},
    {name: "value", cell: (m) => ({key: m.value, content: [m.text], style: m.error === UNSURE ? "unsure" : null})},
    has("error") && {name: "95% interval", cell: (m) => ({key: m.ci95, content: [m.error]})},
    has("theory") && {name: "theory", cell: (m) => ({key: m.theory, content: [m.theoryText]})},
    has("theory") && {name: "difference", cell: differenceCell},
    has("note") && {name: "method", isText: true, cell: (m) => words(m.note)},
    {name: "meaning", isText: true, cell: (m) => words(m.doc)},
  ].filter(Boolean);
  const rows = metrics.map((metric) => columns.map((column) => column.cell(metric)));
  return rows.length ? sortableTable(columns, rows, -1, 3 * ROWS_AT_FIRST) : [];
}

function arrayTable(array, owners) {
  const kinds = [...new Map(owners.flatMap(mainMetrics).map((metric) => [metric.name, metric])).values()];
  const rows = owners.map((owner) => [ownerCell(owner), ...kinds.map(({name}) => {
    const metric = metricsOf(owner).find((candidate) => candidate.name === name);
    return metric ? {key: metric.value, content: estimateOf(metric)} : {content: []};
  })]);
  const columns = [{name: array, isText: true}, ...kinds];
  const [firstSort = -1] = ["utilization", "throughput"]
    .map((name) => columns.findIndex((column, index) => index > 0 && column.name === name))
    .filter((index) => index > 0);
  const omitted = array === "flow" && data.flowsOmitted > 0;
  return [
    element("h3", {}, `${array} × ${owners.length}`),
    ...omitted ? [element("p", {class: "note"}, `These are the largest; ${data.flowsOmitted} more are left out.`)] : [],
    ...sortableTable(columns, rows, firstSort, ROWS_AT_FIRST),
  ];
}

function nameFindingCells() {
  for (const table of document.querySelectorAll("#finding table")) {
    const names = [...table.querySelectorAll("thead th")].map((heading) => heading.textContent);
    for (const cell of table.querySelectorAll("td")) cell.dataset.name = names[cell.cellIndex] || "\u00a0";
  }
}

export function showTables() {
  nameFindingCells();
  const arrays = new Map();
  for (const {name} of data.owners.filter((owner) => mainMetrics(owner.name).length)) {
    const array = name.includes("[") ? name.slice(0, name.indexOf("[")) : "";
    if (!arrays.has(array)) arrays.set(array, []);
    arrays.get(array).push(name);
  }
  const isLong = ([array, owners]) => array && owners.length >= LEAST_ARRAY;
  const lone = [...arrays].filter((entry) => !isLong(entry)).flatMap(([, owners]) => owners);
  const long = [...arrays].filter(isLong).sort(([a], [b]) => (a === "flow") - (b === "flow"));
  byId("results").append(...metricTable(lone), ...long.flatMap(([array, owners]) => arrayTable(array, owners)));
  const some = (test) => data.owners.some(({name}) => mainMetrics(name).some(test));
  const remarks = [
    some(({error}) => error === UNSURE) && `${UNSURE} marks a rough value: ${UNSURE_MEANS}.`,
    some(({differs}) => differs) && "≠ marks where theory differs by more than the simulation's error.",
  ];
  byId("results").querySelector("h2").after(element("p", {class: "note"}, remarks.filter(Boolean).join(" ")));
}
