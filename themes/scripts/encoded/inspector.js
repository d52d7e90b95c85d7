// Shows a measure's entries, and the measure in the facsimiles, beside the score.
import { all, around, fragment, html, isPlainClick, one, svg } from "../dom.js";
import { t } from "../strings.js";
import { keepPlace, measureOf } from "./address.js";

const panel = one("#panel");
const labels = one("[data-measures][aria-current]").dataset.measures?.split(" ") ?? [];

/** The label of the measure that is shown, or "". */
export let chosen = "";

/** @param {Element} element */
const idOf = (element) => element.id || (element.getAttribute("data-place") ?? "");

/** @param {string} label */
const engraved = (label) => all(".measure").filter((measure) => idOf(measure) === `m${label}`);

/** @param {HTMLElement} entry */
function copyEntry(entry) {
  const copy = /** @type {HTMLElement} */ (entry.cloneNode(true));
  copy.removeAttribute("id");
  const { anchor } = entry.dataset;
  if (anchor) one(".said", copy).append(html("span", { class: "anchor" }, `${t("encoded.anchor")} `, html("code", {}, anchor)));
  return copy;
}

/** @param {string} label Empty to close the panel. */
function show(label) {
  chosen = label;
  for (const old of all(".backdrop")) old.remove();
  panel.hidden = !label;
  if (!label) return;
  for (const measure of engraved(label)) {
    // Staff lines are the only paths that lie in the measure itself, and slurs may reach beyond it.
    const boxes = all(":scope > path", measure).flatMap((line) => (line instanceof SVGGraphicsElement ? line.getBBox() : []));
    const lines = boxes.filter(({ height }) => height === 0);
    const [first] = lines;
    if (!first) continue;
    const margin = 360;
    const bottom = Math.max(...lines.filter(({ width }) => width === first.width).map(({ y }) => y));
    const size = { x: first.x, y: first.y - margin, width: first.width, height: bottom - first.y + 2 * margin };
    measure.prepend(svg("rect", { class: "backdrop", ...size }));
  }
  const own = (/** @type {string} */ selector) => all(selector).filter(({ dataset }) => dataset.measure === label);
  const [entries, images] = [
    own("#apparatus .entry").map(copyEntry),
    own("#facsimile figure").map((figure) => figure.cloneNode(true)),
  ];
  one("h2", panel).textContent = t("encoded.measure", { number: label });
  one(".inspector-body", panel).replaceChildren(
    html("div", { class: "measure-images" }, ...images),
    entries.length ? html("ul", { class: "entries" }, ...entries) : html("p", { class: "muted" }, t("encoded.none_in_measure")),
  );
}

/** @param {string} id Of a measure or a note, or empty. */
function choose(id) {
  history.replaceState(null, "", location.pathname + location.search + (id && `#${id}`));
  for (const old of all(".chosen")) old.classList.remove("chosen");
  document.getElementById(id)?.classList.add("chosen");
  show(measureOf(id));
  keepPlace();
}

/** @param {number} by */
function step(by) {
  const label = labels[labels.indexOf(chosen) + by];
  if (!label) return;
  choose(`m${label}`);
  engraved(label)[0]?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function follow() {
  if (!fragment().startsWith("app-") && labels.includes(measureOf(fragment()))) show(measureOf(fragment()));
}

export function startInspector() {
  one("#reading").addEventListener("click", (event) => {
    const target = around(event, ".note, .rest, .mRest, .measure");
    if (!target || !isPlainClick(event)) return;
    event.preventDefault();
    choose(target.id || `m${measureOf(idOf(target))}`);
  });
  panel.addEventListener("click", (event) => {
    if (around(event, "[data-close]")) choose("");
    const by = around(event, "[data-step]")?.dataset.step;
    if (by) step(Number(by));
  });
  addEventListener("keydown", (event) => {
    if (!chosen || around(event, "input") || event.altKey || event.metaKey || event.ctrlKey) return;
    if (event.key === "Escape") choose("");
    if (event.key === "ArrowLeft" || event.key === "ArrowRight") {
      event.preventDefault();
      step(event.key === "ArrowLeft" ? -1 : 1);
    }
  });
  addEventListener("hashchange", follow);
  if (!location.search.includes("notes=")) follow();
}
