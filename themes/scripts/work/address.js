// Keeps the page and its address in step: ?witness=W&notes=ID,ID#ID.
import { all, around, fragment, isPlainClick } from "../dom.js";
import { focusColumn, reveal } from "./choosing.js";
import { chosen, elementsOf, mark, page, visibleElement, witness } from "./state.js";
import { showWitness } from "./switching.js";

const parameter = (/** @type {string} */ name) => new URLSearchParams(location.search).get(name) ?? "";
const found = () => parameter("notes").split(",").filter(Boolean);

/** @param {boolean} arriving Whether the page has just been opened. */
async function follow(arriving) {
  const switched = await showWitness(parameter("witness"));
  mark("found", found());
  const id = fragment();
  const target = document.getElementById(id);
  if (found().includes(id) && arriving) {
    // A search result wants its passage seen, not one sign inspected.
    visibleElement(id)?.scrollIntoView({ block: "center" });
  } else if (elementsOf(id).length) {
    reveal(id, arriving ? "center" : "nearest");
  } else if (target) {
    target.closest("details")?.setAttribute("open", "");
    if (switched && arriving) target.scrollIntoView();
  } else if (!id && chosen.value) {
    chosen.set("");
  }
}

export function startAddress() {
  chosen.listen((id) => {
    if (id || elementsOf(fragment()).length) {
      history.replaceState(null, "", location.pathname + location.search + (id && `#${id}`));
    }
  });
  witness.listen(() => mark("found", found()));
  // The browser would scroll to the note on the staff, which may be hidden or lack in this witness.
  page.addEventListener("click", (event) => {
    const id = around(event, "a.place")?.getAttribute("href")?.slice(1);
    if (!id || !isPlainClick(event)) return;
    event.preventDefault();
    history.pushState(null, "", `#${id}`);
    reveal(id, "center");
    focusColumn(id);
  });
  // Leaving for another page of the work keeps the place.
  for (const link of all(".switch a")) {
    const href = link.getAttribute("href") ?? "";
    chosen.listen((id) => link.setAttribute("href", href + (id && `#${id}`)));
  }
  addEventListener("popstate", () => follow(false));
  follow(true);
}
