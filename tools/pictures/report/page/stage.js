/* Choosing blocks and opening galaxies. The address names the open galaxy, so the browser's Back goes out again. */
import {fitDiagram, startCamera} from "./camera.js";
import {blocks, byId, data, element, linkButton, structure} from "./data.js";
import {inspect} from "./inspector.js";
import {View} from "./view.js";

const MARK = "#in=";

function pathInAddress() {
  const path = new URLSearchParams(location.hash.slice(1)).get("in");
  return canOpen(path) ? path : "";
}

function canOpen(path) {
  return blocks.has(path) && blocks.get(path).view !== undefined;
}

export const stage = {
  views: structure.views.map((description, index) => new View(description, index)),
  view: null,
  path: "",
  chosen: null,
  onChange: () => {},

  start() {
    for (const band of structure.bands) {
      const swatch = element("span", {class: "swatch", style: `height: ${band.width + 1}px; background: ${band.colour}`});
      byId("legend").append(element("span", {}, swatch, band.name));
    }
    byId("legend").hidden = !data.kinds.some((kind) => kind.name === "utilization");
    const partAt = ({target}) => this.view.parts.find((part) => part.node.contains(target));
    byId("canvas").addEventListener("click", (event) => partAt(event) && this.activate(partAt(event)));
    byId("canvas").addEventListener("keydown", (event) => {
      if ((event.key !== "Enter" && event.key !== " ") || !partAt(event)) return;
      event.preventDefault();
      this.activate(partAt(event));
    });
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape" && this.path) this.go(blocks.get(this.path).parent);
    });
    byId("skip").addEventListener("click", () => byId(byId("player").hidden ? "inspector" : "play").focus());
    window.addEventListener("popstate", () => pathInAddress() !== this.path && this.visit(pathInAddress()));
    startCamera();
    this.open(pathInAddress());
    const load = (part) => part.loads.reduce((most, {value}) => Math.max(most, value), -1);
    const [busiest] = [...this.view.parts].sort((a, b) => load(b) - load(a));
    if (this.path) inspect(this.path);
    else if (busiest) this.describe(busiest);
  },

  open(path) {
    if (this.view) this.view.node.hidden = true;
    this.mark(null);
    this.path = path;
    this.view = this.views[path ? blocks.get(path).view : 0];
    this.view.open(path);
    this.showTrail();
    fitDiagram(this.view.svg);
    this.onChange();
  },

  /* The focus goes to the block that was open, or else into the diagram. */
  visit(path) {
    const before = this.path;
    this.open(path);
    const left = this.view.parts.find((part) => part.holds(before));
    if (left) this.choose(left);
    else if (path) inspect(path);
    const part = left || this.view.parts[0];
    (part ? part.node : byId("canvas")).focus({preventScroll: true});
  },

  go(path) {
    history.pushState(null, "", MARK + encodeURIComponent(path));
    this.visit(path);
  },

  showTrail() {
    const trail = [];
    for (let path = this.path; ; path = blocks.get(path).parent) {
      const parent = path && blocks.get(path).parent;
      const name = path ? path.slice(parent ? parent.length + 1 : 0) : document.querySelector("h1").textContent;
      trail.unshift(...path === this.path ? [element("b", {}, name)] : [linkButton(name, () => this.go(path)), " › "]);
      if (!path) break;
    }
    byId("trail").replaceChildren(...trail);
  },

  describe(part) {
    inspect(part.path, {count: part.count, open: canOpen(part.path) && (() => this.go(part.path))});
  },

  mark(part) {
    if (this.chosen) this.chosen.node.classList.remove("chosen");
    this.chosen = part;
    if (part) part.node.classList.add("chosen");
  },

  choose(part) {
    this.mark(part);
    this.describe(part);
  },

  /* A galaxy opens at once. A station or a link shows its figures first, and opens when it is chosen again. */
  activate(part) {
    if (canOpen(part.path) && (!(part.isLink || part.isQueue) || part === this.chosen)) this.go(part.path);
    else this.choose(part);
  },

  /* From a table, to which Back returns. What no diagram shows is described beside the one that is open. */
  reveal(path) {
    const block = blocks.get(path);
    this.go(block ? block.parent : this.path);
    const part = block && this.view.parts.find((candidate) => candidate.path === path);
    this.mark(part);
    if (part) this.describe(part);
    else inspect(path);
    byId("model").scrollIntoView();
    (part ? part.node : byId("inspector")).focus();
  },
};
