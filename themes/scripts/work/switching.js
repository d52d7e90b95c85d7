// Shows another witness in place, so that the reader keeps their position and the apparatus.
import { fetchText } from "../data.js";
import { all, around, isPlainClick, one } from "../dom.js";
import { reportFailure, witness } from "./state.js";

const links = all(".switch [data-witness]");
const [edited] = all("#reading");

/** Only the work's main page has the apparatus that a witness's marks lead to. */
export const canSwitch = all("#apparatus").length > 0;

/**
 * @param {HTMLElement} link
 * @returns {Promise<HTMLElement>}
 */
async function fetchReading(link) {
  const text = await fetchText(new URL(link.getAttribute("href")?.split("#")[0] ?? "", location.href).href);
  const other = new DOMParser().parseFromString(text, "text/html");
  for (const symbol of all("#symbols > *", other)) {
    if (!document.getElementById(symbol.id)) one("#symbols").append(symbol);
  }
  const reading = one("#reading", other);
  for (const mark of all('a[href^="./#"]', reading)) mark.setAttribute("href", mark.getAttribute("href")?.slice(2) ?? "");
  return reading;
}

let wanted = "";

/**
 * @param {string} id Empty for the edited text.
 * @returns {Promise<boolean>} Whether the text changed.
 */
export async function showWitness(id) {
  const link = links.find((candidate) => candidate.dataset.witness === id);
  wanted = id;
  if (!link || !canSwitch || id === witness.value) return false;
  const reading = id ? await fetchReading(link).catch(reportFailure) : edited;
  if (!reading || wanted !== id) return false;
  one("#reading").replaceWith(reading);
  for (const other of links) other.ariaCurrent = other === link ? "true" : null;
  witness.set(id);
  return true;
}

export function startSwitching() {
  if (!canSwitch) return;
  one(".switch").addEventListener("click", async (event) => {
    const id = around(event, "[data-witness]")?.dataset.witness;
    if (id === undefined || !isPlainClick(event)) return;
    event.preventDefault();
    if (!(await showWitness(id))) return;
    const url = new URL(location.href);
    if (id) url.searchParams.set("witness", id);
    else url.searchParams.delete("witness");
    history.pushState(null, "", url);
  });
}
