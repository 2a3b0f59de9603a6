/* Zooming and panning the diagram. At a zoom of 1 all of it is in sight. */
import {byId} from "./data.js";

const STEP = 1.5;
const LARGEST_FIT = 1.7;
const LARGEST_SCALE = 6;
const LEAST_DRAG = 4;

const canvas = byId("canvas");
let svg = null;
let zoom = 1;

function middle() {
  const {left, top} = canvas.getBoundingClientRect();
  return {x: left + canvas.clientWidth / 2, y: top + canvas.clientHeight / 2};
}

/* What is at the `point` of the window stays there; without one, what is in the middle. */
function zoomTo(wanted, point = null) {
  const {width, height} = svg.viewBox.baseVal;
  const fit = Math.min((canvas.offsetWidth - 2) / width, 0.72 * window.innerHeight / height, LARGEST_FIT);
  const [before, from] = [svg.getBoundingClientRect(), point || middle()];
  zoom = Math.min(Math.max(wanted, 1), LARGEST_SCALE / fit);
  svg.style.width = `${Math.floor(width * fit * zoom)}px`;
  const [after, to] = [svg.getBoundingClientRect(), point || middle()];
  canvas.scrollBy(
    after.left + after.width * (from.x - before.left) / before.width - to.x,
    after.top + after.height * (from.y - before.top) / before.height - to.y
  );
  canvas.classList.toggle("zoomed", zoom > 1);
  for (const id of ["zoom-out", "zoom-fit"]) byId(id).setAttribute("aria-disabled", zoom === 1);
}

export function fitDiagram(shown) {
  svg = shown;
  zoomTo(1);
}

/* A finger scrolls without help. A drag is no click on the block where it ends. */
function panByMouse() {
  let dragged = 0;
  canvas.addEventListener("pointerdown", () => {
    dragged = 0;
  });
  canvas.addEventListener("pointermove", ({pointerType, buttons, movementX, movementY}) => {
    if (pointerType !== "mouse" || buttons !== 1 || zoom === 1) return;
    dragged += Math.hypot(movementX, movementY);
    canvas.scrollBy(-movementX, -movementY);
  });
  canvas.addEventListener("click", (event) => dragged > LEAST_DRAG && event.stopPropagation(), true);
}

export function startCamera() {
  byId("zoom-in").addEventListener("click", () => zoomTo(zoom * STEP));
  byId("zoom-out").addEventListener("click", () => zoomTo(zoom / STEP));
  byId("zoom-fit").addEventListener("click", () => zoomTo(1));
  canvas.addEventListener("keydown", ({key, ctrlKey, metaKey}) => {
    const wanted = {"+": zoom * STEP, "=": zoom * STEP, "-": zoom / STEP, "0": 1}[key];
    if (!wanted || ctrlKey || metaKey) return;
    zoomTo(wanted);
    if (document.activeElement !== canvas) document.activeElement.scrollIntoView({block: "nearest", inline: "nearest"});
  });
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomTo(zoom * STEP ** Math.min(Math.max(-event.deltaY / 50, -1), 1), {x: event.clientX, y: event.clientY});
  }, {passive: false});
  window.addEventListener("resize", () => zoomTo(zoom));
  panByMouse();
}
