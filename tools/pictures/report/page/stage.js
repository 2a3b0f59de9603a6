/* The diagram: choosing blocks, opening galaxies, zooming, and painting loads and queues on it. */
"use strict";
/* global data, blocks, metricsOf, byId, element, shape, linkButton, loadBand, inspect */
/* exported stage */

const SLOT_COLOUR = "#fbfcfd"; /* as in scene_painter.c */
const IDLE_COLOUR = "#eef3f8";
const DOWN_COLOUR = "#9aa5b1"; /* as in network_map.c */

/* One block in a diagram. It remembers how it was drawn, so that playback can be undone. */
class Part {
  constructor(description) {
    Object.assign(this, description);
    this.node = byId(this.id);
    this.isLink = this.node.classList.contains("edge");
    this.outline = this.node.querySelector("ellipse, polygon, path");
    this.slots = [...this.node.querySelectorAll(`polygon[fill="${SLOT_COLOUR}"]`)].reverse();
    this.figure = [...this.node.querySelectorAll("text")].find((text) => /^\d+%$/.test(text.textContent));
    this.strokes = this.isLink ? [...this.node.querySelectorAll("path, polygon:not([fill=white])")] : [];
    this.changed = new Map();
  }

  holds(path) {
    return this.stack ? path.startsWith(this.stack) : path === this.path || path.startsWith(`${this.path}.`);
  }

  /* Whether it is this very block, or one of this stack. */
  is(path) {
    return path === this.path || (Boolean(this.stack) && this.holds(path) && !path.includes("].", this.stack.length));
  }

  get series() {
    if (!this.utilizations) {
      const owners = this.stack ? data.owners.map((owner) => owner.name).filter((name) => this.is(name)) : [this.path];
      this.utilizations = owners.flatMap(metricsOf).filter((metric) => metric.name === "utilization" && metric.series);
    }
    return this.utilizations.map((metric) => metric.series);
  }

  change(node, attributes, text = undefined) {
    if (!this.changed.has(node)) this.changed.set(node, node.cloneNode(true));
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    if (text !== undefined) node.textContent = text;
  }

  restore() {
    for (const [node, original] of this.changed) {
      for (const {name, value} of original.attributes) node.setAttribute(name, value);
      if (node === this.figure) node.textContent = original.textContent;
    }
    this.changed.clear();
  }

  setFigure(text, ink) {
    if (!this.figure) return;
    if (this.centre === undefined) {
      const box = this.figure.getBBox();
      this.centre = box.x + box.width / 2;
    }
    this.change(this.figure, {x: this.centre, "text-anchor": "middle", ...ink && {fill: ink}}, text);
  }

  showLoad(load, text = `${Math.round(100 * load)}%`) {
    const band = loadBand(load);
    for (const stroke of this.strokes) {
      const fill = stroke.tagName === "path" ? "none" : band.colour;
      this.change(stroke, {stroke: band.colour, fill, "stroke-width": band.width});
    }
    if (!this.isLink && this.figure) this.change(this.outline, {fill: load > 0 ? band.colour : IDLE_COLOUR});
    this.setFigure(text, !this.isLink && band.ink);
  }

  /* Whether it has failed for any of that time. */
  isDown(from, to) {
    return !this.stack && (blocks.get(this.path).outages || []).some(([start, end]) => start <= to && from < end);
  }

  showDown(overlay) {
    for (const stroke of this.strokes) {
      const fill = stroke.tagName === "path" ? "none" : DOWN_COLOUR;
      this.change(stroke, {stroke: DOWN_COLOUR, fill, "stroke-width": 1.5});
    }
    if (!this.isLink) this.change(this.outline, {fill: IDLE_COLOUR});
    this.setFigure("down", "#a8320a");
    const box = this.outline.getBBox();
    const {x, y} = this.isLink ? this.outline.getPointAtLength(this.outline.getTotalLength()) : {x: box.x + box.width, y: box.y};
    overlay.append(shape("text", {class: "drop outage", x, y: y + 7, "data-block": this.path}, "✕"));
  }

  /* Fills the slots from the server's end, and counts those that do not fit. */
  showQueue(length, overlay) {
    this.slots.forEach((slot, place) => this.change(slot, {fill: place < length ? "#3d94c9" : SLOT_COLOUR}));
    if (length <= this.slots.length || !this.slots.length) return;
    const box = this.slots[Math.floor(this.slots.length / 2) - 1].getBBox();
    overlay.append(shape("text", {class: "backlog", x: box.x, y: box.y + box.height / 2 + 5.5}, String(length)));
  }
}

class View {
  constructor(description, index) {
    Object.assign(this, description);
    this.node = document.querySelectorAll(".view")[index];
    this.svg = this.node.querySelector("svg");
  }

  /* Shapes can be measured only once they are shown. */
  prepare(activate) {
    if (this.overlay) return;
    for (const title of this.svg.querySelectorAll("title")) title.remove();
    this.parts = this.parts.map((description) => new Part(description));
    for (const part of this.parts) {
      const {x, y, width, height} = part.node.getBBox();
      const target = part.isLink
        ? shape("path", {class: "target", d: part.outline.getAttribute("d")})
        : shape("rect", {class: "target", x: x - 3, y: y - 3, width: width + 6, height: height + 6, rx: 6});
      (part.node.querySelector("a") || part.node).append(target);
      part.node.classList.add("part");
      part.node.setAttribute("tabindex", "0");
      part.node.setAttribute("role", "button");
      part.node.setAttribute("aria-label", part.path);
      part.node.addEventListener("click", () => activate(part));
      part.node.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        activate(part);
      });
    }
    this.overlay = shape("g", {class: "overlay"});
    this.svg.querySelector("g").append(this.overlay);
  }

  restore() {
    for (const part of this.parts) part.restore();
    this.overlay.replaceChildren();
  }
}

const stage = {
  views: data.views.map((description, index) => new View(description, index)),
  view: null,
  path: "",
  chosen: null,
  zoom: 1,
  onChange: () => {},

  start() {
    for (const band of data.bands) {
      const swatch = element("span", {class: "swatch", style: `height: ${band.width + 1}px; background: ${band.colour}`});
      byId("legend").append(element("span", {}, swatch, band.name));
    }
    byId("legend").hidden = !data.kinds.some((kind) => kind.name === "utilization");
    byId("zoom-in").addEventListener("click", () => this.resize(this.zoom * 1.5));
    byId("zoom-out").addEventListener("click", () => this.resize(this.zoom / 1.5));
    byId("canvas").addEventListener("keydown", (event) => {
      if (event.key === "Escape" && this.path) this.leave(blocks.get(this.path).parent);
    });
    window.addEventListener("resize", () => this.resize(this.zoom));
    this.open("");
    const load = (part) => (metricsOf(part.path).find((metric) => metric.name === "utilization") || {value: -1}).value;
    const [busiest] = [...this.view.parts].sort((a, b) => load(b) - load(a));
    if (busiest) this.describe(busiest);
  },

  open(path) {
    if (this.view) {
      this.view.restore();
      this.view.node.hidden = true;
    }
    this.path = path;
    this.view = this.views[path ? blocks.get(path).view : 0];
    this.view.node.hidden = false;
    this.view.prepare((part) => this.activate(part));
    this.showTrail();
    this.resize(1);
    this.onChange();
  },

  /* Back out to an enclosing galaxy, onto the block that was open. */
  leave(path) {
    const inner = this.path;
    this.open(path);
    const part = this.view.parts.find((candidate) => candidate.holds(inner));
    if (!part) return;
    this.choose(part);
    part.node.focus({preventScroll: true});
  },

  showTrail() {
    const trail = [];
    for (let path = this.path; ; path = blocks.get(path).parent) {
      const parent = path && blocks.get(path).parent;
      const name = path ? path.slice(parent ? parent.length + 1 : 0) : document.querySelector("h1").textContent;
      trail.unshift(...path === this.path ? [element("b", {}, name)] : [linkButton(name, () => this.leave(path)), " › "]);
      if (!path) break;
    }
    if (this.view.path !== this.path) trail.push(element("span", {class: "note"}, ` shown by its like, ${this.view.path}`));
    byId("trail").replaceChildren(...trail);
  },

  /* At a zoom of 1 the diagram fits, unless its text would be too small to read. */
  resize(zoom) {
    this.zoom = Math.min(Math.max(zoom, 0.2), 12);
    const {width, height} = this.view.svg.viewBox.baseVal;
    const fit = Math.min((byId("canvas").offsetWidth - 2) / width, 0.72 * window.innerHeight / height, 1.7);
    const scale = Math.max(fit, this.view.network ? 0 : 0.62);
    this.view.svg.style.width = `${Math.floor(width * scale * this.zoom)}px`;
  },

  enter(part) {
    this.open(part.path);
    if (this.view.parts.length) this.view.parts[0].node.focus({preventScroll: true});
    inspect(part.path, {count: part.count});
  },

  describe(part) {
    const canOpen = blocks.get(part.path).view !== undefined;
    inspect(part.path, {count: part.count, open: canOpen && (() => this.enter(part))});
  },

  choose(part) {
    if (this.chosen) this.chosen.node.classList.remove("chosen");
    this.chosen = part;
    part.node.classList.add("chosen");
    this.describe(part);
  },

  /* A galaxy opens at once. A station or a link shows its figures first, and opens when it is chosen again. */
  activate(part) {
    const isQueue = part.isLink || part.slots.length > 0;
    if (blocks.get(part.path).view !== undefined && (!isQueue || part === this.chosen)) this.enter(part);
    else this.choose(part);
  },

  reveal(path) {
    const block = blocks.get(path);
    if (block) {
      this.open(block.parent);
      this.choose(this.view.parts.find((part) => part.path === path));
    } else {
      inspect(path);
    }
    byId("model").scrollIntoView();
  },
};
