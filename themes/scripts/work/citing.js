// Keeps the citation at the witness, and the sign or entry, that the reader has chosen.
import { all, around, fragment, one } from "../dom.js";
import { t } from "../strings.js";
import { chosen, page, witness, work } from "./state.js";

/** @import { Column } from "../data.js" */

const pageAddress = document.querySelector("link[rel=canonical]")?.getAttribute("href") ?? location.origin + location.pathname;
const witnessOfPage = witness.value;

/** @returns {HTMLElement | undefined} The entry of the apparatus that the address names. */
const citedEntry = () => all(".entry[id]").find(({ id }) => id === fragment());

/** @returns {string} A lasting address for what is shown. */
export function citedAddress() {
  const url = new URL(pageAddress);
  if (witness.value !== witnessOfPage) url.searchParams.set("witness", witness.value);
  url.hash = citedEntry()?.id ?? chosen.value;
  return url.href;
}

/**
 * @param {Column} column
 * @returns {string}
 */
export const describePlace = ({ role, place }) =>
  role === "lyrics" ? t("cite.syllable", { number: place }) : `${t(`role.${role}`)} ${place}`;

async function update() {
  const data = chosen.value ? await work().catch(() => undefined) : undefined;
  const column = data?.columns.find(({ id }) => id === chosen.value);
  const entry = citedEntry();
  const places = [
    witness.value !== witnessOfPage && all(".switch [aria-current]")[0]?.title,
    entry ? t("cite.entry", { place: one(".place", entry).textContent?.trim() ?? "" }) : column && describePlace(column),
  ];
  one("[data-cite-place]").textContent = places.map((place) => (place ? t("cite.place", { place }) : "")).join("");
  one("[data-cite-address]").textContent = citedAddress();
}

export function startCiting() {
  if (!all("#cite").length) return;
  chosen.listen(update);
  witness.listen(update);
  addEventListener("hashchange", update);
  page.addEventListener("click", (event) => {
    if (!around(event, "[data-cite]")) return;
    event.preventDefault(); // the address goes on naming the sign
    one("#cite").scrollIntoView();
    one("[data-copy]").focus({ preventScroll: true });
  });
  update();
}
