/**
 * @typedef {object} Scan
 * @property {string} id
 * @property {number} width
 * @property {number} height
 * @property {string} image The whole page, from the site's root.
 * @property {string} [service] Its IIIF image service, if it is tiled.
 * @property {string[]} [works] In pages.json, the works that have signs on it.
 *
 * @typedef {object} Sign
 * @property {string} value
 * @property {string} [glyph] The id of its drawing in the page's sprite.
 * @property {string} [page]
 * @property {[number, number, number, number]} [box]
 * @property {"machine" | "checked" | "imported"} [status]
 * @property {number} [percent]
 * @property {boolean} [doubtful]
 * @property {string} [kind] How it differs from the edited text.
 * @property {{value: string, confidence: number}[]} [alternatives]
 * @property {string} [edit] Where it is corrected in the repository.
 *
 * @typedef {{keys: number[], quarters: number, tie?: boolean}} Sound
 * @typedef {{text?: Sign, note?: Sign, pitch?: string, sounds?: Sound[]}} Token
 *
 * @typedef {object} Column
 * @property {string} id
 * @property {string} role
 * @property {number} [voice]
 * @property {string} place How the apparatus cites it.
 * @property {string[]} [entries] The ids of its entries in the apparatus.
 * @property {Token | null} edited
 * @property {(Token | null)[]} cells Parallel to the work's witnesses.
 *
 * @typedef {{id: string, siglum: string, name: string, pages: Record<string, Scan>}} Witness
 * @typedef {{id: string, title: string, witnesses: Witness[], columns: Column[]}} Work
 * @typedef {{name: string, direction: "rtl" | "ltr", pages: Scan[]}} Pages
 */

const root = new URL(document.documentElement.dataset.root ?? "./", location.href);

/**
 * @param {string} path From the site's root.
 * @returns {string}
 */
export const address = (path) => new URL(path, root).href;

/** @type {Map<string, Promise<string>>} */
const fetched = new Map();

/**
 * Fetches a file once. After a failure it tries anew.
 * @param {string} url
 * @returns {Promise<string>}
 */
export function fetchText(url) {
  const text =
    fetched.get(url) ??
    fetch(url).then((response) => (response.ok ? response.text() : Promise.reject(new Error(response.statusText))));
  fetched.set(url, text);
  text.catch(() => fetched.delete(url));
  return text;
}

/** @type {Map<string, unknown>} */
const parsed = new Map();

/**
 * @param {string} path
 * @returns {Promise<any>}
 */
export async function fetchJSON(path) {
  const text = await fetchText(address(path));
  if (!parsed.has(path)) parsed.set(path, JSON.parse(text));
  return parsed.get(path);
}

/**
 * @param {string} id
 * @returns {Promise<Work>}
 */
export const loadWork = (id) => fetchJSON(`works/${id}/signs.json`);

/**
 * @param {string} witness
 * @returns {Promise<Pages>}
 */
export const loadPages = (witness) => fetchJSON(`witnesses/${witness}/pages.json`);

/**
 * @param {Work} work
 * @param {Column} column
 * @param {string} witness Empty for the edited text.
 * @returns {Token | null}
 */
export const tokenOf = (work, column, witness) =>
  witness ? (column.cells[work.witnesses.findIndex(({ id }) => id === witness)] ?? null) : column.edited;

/**
 * @param {string} work
 * @param {string} witness
 * @param {string} column
 * @returns {string} The address of a sign on its work's page.
 */
export const signAddress = (work, witness, column) => address(`works/${work}/?${new URLSearchParams({ witness })}#${column}`);
