// Choosing a note or character, by pointer or keyboard. Each run of signs is one tab stop.
import { all, around, isPlainClick } from "../dom.js";
import { chosen, mark, page, visibleElement, witness } from "./state.js";

/**
 * @param {HTMLElement} cell
 * @returns {HTMLElement} The part that takes the focus.
 */
const handleOf = (cell) => all(":scope > .note", cell)[0] ?? cell;

/**
 * @param {HTMLElement} run
 * @returns {HTMLElement[]} One element for each column that can be seen.
 */
const stopsOf = (run) => all("[data-id]:not(td)", run).filter((cell) => cell.getClientRects().length > 0);

function prepare() {
  for (const run of all("[data-run]", page)) {
    const cells = all("[data-id]", run);
    if (cells[0]) handleOf(cells[0]).tabIndex = 0;
    for (const note of all("[data-id] > .note", run)) note.role = "button";
  }
  // The witnesses' cells in a comparison belong to the column at their head.
  for (const row of all(".blocks tr + tr", page)) {
    const heads = row.parentElement?.firstElementChild?.children ?? [];
    for (const [i, cell] of all("td", row).entries()) cell.dataset.id = heads[i + 1]?.id;
  }
  mark("chosen", [chosen.value]);
}

/** @param {HTMLElement} cell */
function focusOn(cell) {
  for (const other of all("[tabindex]", cell.closest("[data-run]") ?? page)) other.removeAttribute("tabindex");
  const handle = handleOf(cell);
  handle.tabIndex = 0;
  handle.focus({ preventScroll: true });
}

/**
 * Chooses a column, and scrolls to it.
 * @param {string} column
 * @param {ScrollLogicalPosition} [block]
 */
export function reveal(column, block = "nearest") {
  chosen.set(column);
  visibleElement(column)?.scrollIntoView({ block });
}

/** @param {string} column */
export function focusColumn(column) {
  const cell = visibleElement(column);
  if (cell) focusOn(cell);
}

/**
 * @param {HTMLElement} cell
 * @param {HTMLElement} run
 * @param {string} key
 * @returns {HTMLElement | undefined} Where the key leads.
 */
function destination(cell, run, key) {
  const stops = stopsOf(run);
  const here = stops.indexOf(cell);
  // Vertical columns run down, and follow each other to the left.
  const columnLength = run.matches(".leaf") ? (cell.parentElement?.childElementCount ?? 1) : 0;
  /** @type {Record<string, number>} */
  const steps = columnLength
    ? { ArrowDown: 1, ArrowUp: -1, ArrowLeft: columnLength, ArrowRight: -columnLength }
    : { ArrowRight: 1, ArrowLeft: -1 };
  const step = { Enter: 0, " ": 0, Home: -stops.length, End: stops.length, ...steps }[key];
  return step === undefined ? undefined : stops[Math.max(0, Math.min(stops.length - 1, here + step))];
}

/** @param {HTMLElement} cell */
function choose(cell) {
  focusOn(cell.matches("td") ? (visibleElement(cell.dataset.id ?? "") ?? cell) : cell);
  chosen.set(cell.dataset.id ?? "");
  cell.scrollIntoView({ block: "nearest" });
}

export function startChoosing() {
  prepare();
  witness.listen(prepare);
  chosen.listen((column) => mark("chosen", [column]));
  page.addEventListener("click", (event) => {
    const cell = around(event, "[data-run] [data-id]");
    // A marker, or Enter on any link, leads to the apparatus; dragging selects text.
    const followsLink = around(event, ".marker") || (around(event, "a") && event.detail === 0);
    if (!cell || followsLink || !isPlainClick(event) || getSelection()?.isCollapsed === false) return;
    event.preventDefault();
    choose(cell);
  });
  page.addEventListener("keydown", (event) => {
    const [cell, run] = [around(event, "[data-id]"), around(event, "[data-run]")];
    if (!cell || !run || event.target !== handleOf(cell) || event.altKey || event.ctrlKey || event.metaKey) return;
    const next = destination(cell, run, event.key);
    if (!next) return;
    event.preventDefault();
    choose(next);
  });
}
