// Follows an address of the form ?witness=W&notes=ID,ID#ID to the page that has its measure.
import { all, fragment, one } from "../dom.js";
import { t } from "../strings.js";

const parameters = new URLSearchParams(location.search);

/**
 * @param {string} id Of a measure, a note or an entry.
 * @returns {string} The label of its measure, or "".
 */
export const measureOf = (id) => /^(?:app-)?m(\d[^-]*)/.exec(id)?.[1] ?? "";

/** @returns {boolean} Whether the address means another page, which is now being opened. */
export function redirect() {
  const pages = all("[data-measures]");
  const here = pages.findIndex((page) => page.hasAttribute("aria-current"));
  const found = pages.findIndex((page) => page.dataset.measures?.split(" ").includes(measureOf(fragment())));
  const shown = one(".encoded").dataset.witness;
  const asked = parameters.get("witness") ?? "";
  const witness = asked !== shown && all(".switch [data-witness]").some((link) => link.dataset.witness === asked) ? asked : "";
  // The first page has every entry of the apparatus, so a link to one stays there.
  const page = found < 0 || (!witness && document.getElementById(fragment())) ? here : found;
  if (!witness && page === here) return false;
  const file = witness
    ? `witness-${encodeURIComponent(witness)}${page ? `.${page + 1}` : ""}.html`
    : pages[page]?.getAttribute("href");
  parameters.delete("witness");
  location.replace(`${file}${parameters.size ? "?" : ""}${parameters}${location.hash}`);
  return true;
}

/** Keeps the citation, and the links to the other texts, at the place that the address names. */
export function keepPlace() {
  const target = document.getElementById(fragment());
  const measure = measureOf(fragment());
  const place = target?.matches(".entry")
    ? t("cite.entry", { place: one(".place", target).textContent ?? "" })
    : measure && t("encoded.measure", { number: measure });
  const address = document.querySelector("link[rel=canonical]")?.getAttribute("href") ?? location.origin + location.pathname;
  one("[data-cite-place]").textContent = place && t("cite.place", { place });
  one("[data-cite-address]").textContent = address + (measure && location.hash);
  for (const link of all(".switch a")) {
    link.setAttribute("href", `${link.getAttribute("href")?.split("#")[0]}${measure && `#m${measure}`}`);
  }
}

export function startAddress() {
  const found = (parameters.get("notes") ?? "").split(",").flatMap((id) => document.getElementById(id) ?? []);
  for (const note of found) note.classList.add("found");
  found[0]?.scrollIntoView({ block: "center" });
  addEventListener("hashchange", () => redirect() || keepPlace());
  keepPlace();
}
