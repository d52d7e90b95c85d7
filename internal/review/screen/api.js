// The server's answers; the Go types of the same names say what each field means.

/** @typedef {[number, number, number, number]} Box */
/** @typedef {"music" | "text"} Layer */
/** @typedef {{work: string, witness: string, layer: Layer, place: string, column: string}} Spot */
/**
 * @typedef {{value: string, notation?: string, page?: string, box: Box, status: string, confidence?: number,
 *   alternatives?: {value: string, confidence: number}[]}} Sign
 */
/** @typedef {{spot: Spot, sign: Sign | null, doubtful: boolean, syllable: string}} Item */
/** @typedef {{page: string, box: Box, image: string, width: number, height: number}} Clipping */
/** @typedef {Item & {scan: Clipping | null, frame: Box, pitch: string, outOfMode: boolean, uneven: boolean, origin: string}} Cell */
/** @typedef {{lemma: {witnesses: string[] | null}, chosen?: boolean, emended?: boolean, notes?: string[]}} Entry */
/**
 * @typedef {{here: number, cells: Cell[], title: string, role: string, number: number, bar: number, phrase: string[],
 *   lemma: string, notation: string, entry: Entry | null, previous: Spot | null, next: Spot | null, partner: Item}} Detail
 */
/** @typedef {Item & {scan: Clipping, similarity?: number, at: [number, number], resembles?: string}} Sample */
/** @typedef {{pending: number, signs: Sample[] | null, islands: {reading: string, at: [number, number]}[] | null}} Comparison */
/**
 * @typedef {{id: string, siglum: string, name: string, checked: number, imported: number, machine: number,
 *   doubtful: number}} Progress
 */
/**
 * @typedef {{title: string, witnesses: Progress[] | null, works: {id: string, title: string}[] | null, faults: string[] | null,
 *   notations: string[] | null, signs: Record<string, string[]>}} Overview
 */
/** @typedef {{action: string, spot: Spot, seen: string, value?: string, to?: string, note?: string, onward?: boolean}} Change */
/** @typedef {{file: string, line: string, spot: Spot}} Outcome */

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function request(path, options) {
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Error("The server does not answer. Is `variorum serve` still running?");
  });
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}

/**
 * @param {string} path
 * @param {Record<string, string>} [query]
 */
export const get = (path, query) => request(`${path}?${new URLSearchParams(query)}`);

/** @type {Promise<unknown>} */
let lastWrite = Promise.resolve();
let unwritten = 0;
addEventListener("beforeunload", (event) => unwritten > 0 && event.preventDefault());

/**
 * Writes reach the server in the order of the keys, however quickly those come.
 * @param {"change" | "undo"} path
 * @param {Change} [change]
 * @returns {Promise<Outcome>}
 */
export function write(path, change) {
  const outcome = lastWrite.then(() =>
    request(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(change ?? {}) }),
  );
  unwritten++;
  lastWrite = outcome.catch(() => {}).then(() => unwritten--);
  return outcome;
}

/**
 * Asks about looks until every page is embedded, or the answer is no longer wanted.
 * @param {"similar" | "map"} path
 * @param {Record<string, string>} query
 * @param {(pages: number) => boolean} waiting says whether to go on
 * @returns {Promise<Comparison>}
 */
export async function compare(path, query, waiting) {
  for (;;) {
    const answer = await get(path, query);
    if (!answer.pending || !waiting(answer.pending)) return answer;
  }
}

/**
 * @param {Spot} a
 * @param {Spot} b
 */
export const sameSpot = (a, b) =>
  a.work === b.work &&
  a.witness === b.witness &&
  a.layer === b.layer &&
  (a.column === b.column || (a.place !== "" && a.place === b.place));
