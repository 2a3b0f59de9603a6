/* One diagram, and painting loads on its blocks. */
import {blocks, byId, data, films, metricsOf, shape, structure} from "./data.js";

const IDLE_COLOUR = "#eef3f8"; /* as in drawing.h */
const DOWN_COLOUR = "#9aa5b1"; /* as in network_map.c */

/* As in load_scale.c. */
function loadBand(load) {
  return structure.bands.filter((band, index) => index === 0 || load >= band.from - 0.005).pop();
}

/* One block in a diagram, or a stack of them. */
class Part {
  constructor(description, view) {
    Object.assign(this, description, {view});
    this.node = byId(this.id);
    this.isLink = this.node.classList.contains("edge");
    this.outline = this.node.querySelector("polygon, path");
    this.figure = this.load && this.node.querySelector("text");
    this.strokes = this.isLink ? [...this.node.querySelectorAll("path, polygon:not([fill=white])")] : [];
    this.node.setAttribute("aria-label", this.path);
  }

  holds(path) {
    return this.stack ? path.startsWith(this.stack) : path === this.path || path.startsWith(`${this.path}.`);
  }

  /* Its utilization, or that of each member of the stack; none unless all are known. */
  get loads() {
    if (this.metrics) return this.metrics;
    const [owner, name] = this.load || [];
    const isMember = (path) => this.holds(path) && !path.includes("].", this.stack.length);
    const owners = this.stack ? data.owners.map((each) => each.name).filter(isMember) : [owner];
    const metrics = owners.flatMap(metricsOf).filter((metric) => metric.name === name);
    this.metrics = metrics.length < (this.count || 1) ? [] : metrics;
    return this.metrics;
  }

  paint(colour, width, text, ink) {
    for (const stroke of this.strokes) {
      this.view.change(stroke, {stroke: colour, fill: stroke.tagName === "path" ? "none" : colour, "stroke-width": width});
    }
    if (!this.isLink) this.view.change(this.outline, {fill: colour});
    if (this.figure) this.view.change(this.figure, ink ? {fill: ink} : {}, text);
  }

  /* The highest of them. Without any, it shows that there is none. */
  showLoad(values) {
    if (!this.load) return;
    const known = values.filter(Number.isFinite);
    const load = known.reduce((most, value) => Math.max(most, value), 0);
    const band = loadBand(load);
    if (known.length) this.paint(band.colour, band.width, `${Math.round(100 * load)}%`, !this.isLink && band.ink);
    else this.paint(this.isLink ? DOWN_COLOUR : IDLE_COLOUR, 1.5, "");
  }

  showDown() {
    this.paint(this.isLink ? DOWN_COLOUR : IDLE_COLOUR, 1.5, "down", "#a8320a");
    const box = this.outline.getBBox();
    const {x, y} = this.isLink ? this.outline.getPointAtLength(this.outline.getTotalLength()) : {x: box.x + box.width, y: box.y};
    this.view.overlay.append(shape("text", {class: "outage", x, y: y + 7, "data-block": this.path}, "✕"));
  }
}

export class View {
  constructor(description, index) {
    this.description = description;
    this.film = films[index];
    this.node = byId("canvas").children[index];
    this.svg = this.node.querySelector("svg");
    this.originals = new Map();
  }

  /* As the inside of that galaxy. A pattern was drawn of another, whose paths give way to this one's. */
  open(path) {
    const {path: drawn, parts, isPattern} = this.description;
    const own = (inner) => inner && path + inner.slice(drawn.length);
    this.node.hidden = false;
    this.parts = parts.map((part) => new Part(!isPattern ? part : {
      ...part,
      path: own(part.path),
      stack: own(part.stack),
      load: part.load && [`${part.load[0]}.`.startsWith(`${drawn}.`) ? own(part.load[0]) : null, part.load[1]],
    }, this));
    for (const part of isPattern ? this.parts : []) {
      blocks.set(part.path, {path: part.path, parent: path, class: part.class, doc: part.doc, parameters: []});
    }
    if (!this.overlay) this.prepare();
    this.showAverages();
  }

  /* Shapes can be measured only once they are shown. A tooltip would give an average while the clock runs. */
  prepare() {
    for (const part of this.parts) {
      const {x, y, width, height} = part.node.getBBox();
      part.node.append(part.isLink
        ? shape("path", {class: "target", d: part.outline.getAttribute("d")})
        : shape("rect", {class: "target", x: x - 3, y: y - 3, width: width + 6, height: height + 6, rx: 6}));
      part.node.classList.add("part");
      part.node.setAttribute("tabindex", "0");
      part.node.setAttribute("role", "button");
      for (const anchor of part.node.querySelectorAll("a")) anchor.replaceWith(...anchor.childNodes);
    }
    this.overlay = shape("g", {class: "overlay jobs", "aria-hidden": true});
    this.svg.querySelector("g").append(this.overlay);
  }

  /* It remembers how each element was drawn. */
  change(node, attributes, text = undefined) {
    if (!this.originals.has(node)) this.originals.set(node, node.cloneNode(true));
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    if (text !== undefined) node.textContent = text;
  }

  showAverages() {
    for (const [node, original] of this.originals) {
      for (const {name, value} of original.attributes) node.setAttribute(name, value);
      if (node.tagName === "text") node.textContent = original.textContent;
    }
    this.originals.clear();
    this.overlay.replaceChildren();
    for (const part of this.description.isPattern ? this.parts : []) part.showLoad(part.loads.map(({value}) => value));
  }

  /* Takes away all that describes the whole run: loads, or a machine's shares of time and the means in its heading. */
  hideAverages() {
    this.overlay.replaceChildren();
    for (const part of this.parts) part.showLoad([]);
    if (!this.description.isMachine) return;
    for (const state of this.svg.querySelectorAll(".node")) this.change(state.querySelector("path"), {fill: IDLE_COLOUR});
    for (const text of this.svg.querySelectorAll(".node text, .note text")) {
      if (/^[\d.e+-]+%$| averages /.test(text.textContent)) this.change(text, {}, "");
    }
  }
}
