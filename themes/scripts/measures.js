// The page of a work's measures: one source's scans, and the chosen measure from every source.
import { all, around, fragment, isPlainClick, one } from "./dom.js";
import { t } from "./strings.js";

const measures = all(".shown-measure");
const sources = all(".measured-source");
const form = one("form[data-go]");
const cited = all("[data-cite-address]")[0];
const pageAddress = cited?.textContent || location.href.replace(/[?#].*/, "");

let source = new URLSearchParams(location.search).get("witness") ?? "";
let chosen = measures[0];

/**
 * @param {HTMLElement} element
 * @param {boolean} current
 */
function mark(element, current) {
  if (current) element.setAttribute("aria-current", "true");
  else element.removeAttribute("aria-current");
}

function show() {
  const shown = sources.find(({ dataset }) => dataset.source === source) ?? sources[0];
  for (const section of sources) section.hidden = section !== shown;
  for (const link of all("a[data-source]")) mark(link, link.dataset.source === shown?.dataset.source);
  for (const measure of measures) measure.classList.toggle("chosen", measure === chosen);
  for (const zone of all(".measured-scan a")) mark(zone, zone.getAttribute("href") === `#${chosen?.id}`);
  const named = fragment() === chosen?.id;
  for (const place of all("[data-cite-place]")) {
    place.textContent = named ? t("measures.cited", { number: chosen?.dataset.number ?? "" }) : "";
  }
  if (cited) cited.textContent = pageAddress + (named ? location.hash : "");
}

const reveal = () => all(".measured-source:not([hidden]) a[aria-current]")[0]?.scrollIntoView({ block: "nearest" });

/** @param {HTMLElement | undefined} measure */
function choose(measure) {
  if (!measure) return;
  const focused = chosen?.contains(document.activeElement) ? document.activeElement?.getAttribute("rel") : undefined;
  chosen = measure;
  history.replaceState(null, "", `${source ? `?${new URLSearchParams({ witness: source })}` : location.pathname}#${measure.id}`);
  one("output", form).textContent = "";
  show();
  reveal();
  if (focused) (all(`a[rel=${focused}]`, measure)[0] ?? all("header a", measure)[0])?.focus({ preventScroll: true });
}

function followAddress() {
  if (fragment().startsWith("in-")) source = fragment().slice("in-".length);
  const named = measures.find(({ id }) => id === fragment());
  chosen = named ?? chosen;
  show();
  if (named) reveal();
}

one(".measured-desk").addEventListener("click", (event) => {
  const link = around(event, 'a[href^="#"]');
  if (!link || !isPlainClick(event)) return;
  event.preventDefault();
  source = link.dataset.source ?? source;
  choose(link.dataset.source ? chosen : measures.find(({ id }) => `#${id}` === link.getAttribute("href")));
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const number = /** @type {HTMLInputElement} */ (one("input", form)).value.normalize("NFKC").trim().toLowerCase();
  const measure = measures.find(({ dataset }) => dataset.number === number);
  if (measure) choose(measure);
  else one("output", form).textContent = t("measures.no_such", { number });
});

document.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step || !chosen || event.altKey || event.ctrlKey || event.metaKey || around(event, "input, select, textarea")) return;
  event.preventDefault();
  choose(measures[measures.indexOf(chosen) + step]);
});

addEventListener("hashchange", followAddress);
followAddress();
