// What the parts of a work's page share. They talk to each other only through this.
import { loadWork } from "../data.js";
import { all, html, one } from "../dom.js";
import { t } from "../strings.js";

export const page = one("[data-work]");
export const workID = page.dataset.work ?? "";
export const work = () => loadWork(workID);

/**
 * A value that tells its listeners whenever it is set.
 * @template T
 * @param {T} initial
 */
function observable(initial) {
  /** @type {((value: T) => void)[]} */
  const listeners = [];
  const box = {
    value: initial,
    /** @param {T} value */
    set(value) {
      box.value = value;
      for (const listener of listeners) listener(value);
    },
    /** @param {(value: T) => void} listener */
    listen: (listener) => listeners.push(listener),
  };
  return box;
}

/** The witness whose text is shown; empty for the edited text. */
export const witness = observable(all("#reading")[0]?.dataset.witness ?? "");
/** The id of the chosen column, or empty. */
export const chosen = observable("");
/** The ids of the columns that are sounding. */
export const sounding = observable(/** @type {string[]} */ ([]));
/** The witness whose facsimile is open, or empty. */
export const facsimile = observable("");
/** The column at which playing starts ("" for the beginning), or null for silence. */
export const playing = observable(/** @type {string | null} */ (null));

/**
 * @param {string} column
 * @returns {HTMLElement[]} Everything that shows it: note, syllable, and so on.
 */
export const elementsOf = (column) => all(`[data-id="${CSS.escape(column)}"]`, page);

/**
 * @param {string} column
 * @returns {HTMLElement | undefined} The first of them in the present view.
 */
export const visibleElement = (column) => elementsOf(column).find((element) => element.getClientRects().length > 0);

/**
 * Gives a class to some columns and to no others.
 * @param {string} name
 * @param {string[]} columns
 */
export function mark(name, columns) {
  for (const element of all(`[data-id].${name}`, page)) element.classList.remove(name);
  for (const element of columns.flatMap(elementsOf)) element.classList.add(name);
}

/** Shows the side panel if either of its parts is open. */
export function fitPanel() {
  one("#panel").hidden = one("#inspector").hidden && one("#facsimile").hidden;
}

/** Tells the reader that something could not be fetched. */
export function reportFailure() {
  const notice = html("p", { class: "notice", role: "alert" }, t("panel.failed"));
  one(".toolbar").append(notice);
  setTimeout(() => notice.remove(), 8000);
}
