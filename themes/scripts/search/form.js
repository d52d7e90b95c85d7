// The form's fields, and the address that holds them: ?q=…&as=…&match=…&witness=…, or ?id=….
import { html, one } from "../dom.js";
import { t } from "../strings.js";
import { spellings } from "./engine/spellings.js";

export const form = /** @type {HTMLFormElement} */ (one("#search"));
const FILTERS = ["witness", "notation", "mode", "collection"];
const FIELDS = ["q", "as", "match", ...FILTERS];

/** @param {string} name */
export const field = (name) => /** @type {HTMLInputElement & HTMLSelectElement} */ (form.elements.namedItem(name));

/**
 * @param {string} name
 * @param {string} value
 */
export const optionOf = (name, value) => [...field(name).options].find((option) => option.value === value);

/** @param {string} name */
const reveal = (name) => field(name).closest("label")?.removeAttribute("hidden");

/**
 * A filter is shown once it offers a choice. One collection is a choice, as against the works.
 * @param {string} name
 * @param {string} value
 */
function offer(name, value) {
  const select = field(name);
  if (!optionOf(name, value)) select.append(html("option", { value }, name === "notation" ? t(`notation.${value}`) : value));
  if (select.options.length > 2 || name === "collection") reveal(name);
}

/** @param {import("./engine/shards.js").Group[]} groups */
export function offerFilters(groups) {
  for (const { layout } of groups) {
    for (const facet of layout.facets ?? []) offer(facet.slice(0, facet.indexOf(":")), facet.slice(facet.indexOf(":") + 1));
    if (layout.collection) offer("collection", layout.collection);
  }
}

/**
 * Fills the form from the address.
 * @returns {string} The id of the melody whose likes are wanted, if there is one.
 */
export function readAddress() {
  const parameters = new URLSearchParams(location.search);
  for (const name of FIELDS) {
    const value = parameters.get(name) ?? "";
    if (FILTERS.includes(name) && value) {
      offer(name, value);
      reveal(name);
    }
    field(name).value = name === "q" || optionOf(name, value) ? value : "";
  }
  return parameters.get("id") ?? "";
}

/** @param {string} id */
export function writeAddress(id) {
  const pairs = [["id", id], ...FIELDS.map((name) => [name, field(name).value.trim()])].filter(([, value]) => value);
  const search = pairs.length ? `?${new URLSearchParams(pairs)}` : "";
  if (search !== location.search) history.pushState(null, "", location.pathname + search);
}

/**
 * @param {string} id
 * @returns {import("./engine/search.js").Query}
 */
export function queryOf(id) {
  return {
    id,
    text: field("q").value,
    as: field("as").value,
    exact: field("match").value === "exact",
    like: field("match").value === "like",
    filters: FILTERS.filter((name) => field(name).value).map((name) => [`${name}:${field(name).value}`]),
  };
}

field("as").append(...["text", ...Object.keys(spellings)].map((value) => html("option", { value }, t(`search.as.${value}`))));
