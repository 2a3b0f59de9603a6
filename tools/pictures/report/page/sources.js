/* Saving the files that reproduce the report. */
import {button, element} from "./data.js";

function save(name, text) {
  const href = URL.createObjectURL(new Blob([text], {type: "application/octet-stream"}));
  element("a", {href, download: name.split("/").pop()}).click();
  URL.revokeObjectURL(href);
}

export function offerSources() {
  for (const source of document.querySelectorAll("#reproduce [data-file]")) {
    const [name, text] = [source.dataset.file, source.querySelector("pre")];
    text.before(button(`Save ${name}`, () => save(name, text.textContent), {class: "save"}));
  }
  window.addEventListener("beforeprint", () => {
    document.querySelector("#reproduce details").open = true;
  });
}
