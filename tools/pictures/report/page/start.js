/* Brings the page to life. */
"use strict";
/* global stage, player, showTables, byId */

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
window.addEventListener("beforeprint", () => {
  document.querySelector("#reproduce details").open = true;
});
