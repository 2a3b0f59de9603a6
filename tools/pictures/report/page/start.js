/* Brings the page to life. */
import {byId} from "./data.js";
import {player} from "./player.js";
import {offerSources} from "./sources.js";
import {stage} from "./stage.js";
import {showTables} from "./tables.js";

for (const figure of document.querySelectorAll("figure[data-owner]")) {
  const svg = figure.querySelector("svg");
  for (const title of svg.querySelectorAll("title, desc")) title.remove();
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", figure.querySelector("figcaption").textContent);
}
byId("plots").hidden = !document.querySelector(".gallery figure");
stage.start();
player.start();
showTables();
offerSources();
