// Runs the passes of a search, fetching no further than the reader reads.

import { DOCUMENT, POSITIONAL } from "./shards.js";

/** @typedef {import("./passes.js").Clue} Clue */
/** @typedef {import("./shards.js").Group} Group */
/** @typedef {import("./search.js").Result} Result */

// So many files of records are fetched side by side. More would waste bytes, and fewer time.
const FILES_AHEAD = 6;
// So many clues of a lone lead are fetched side by side.
const CLUES_AHEAD = 3;
// It costs less to look at so few places than to fetch another list of positions.
const FEW_PLACES = 6;

/**
 * @param {Float64Array} sorted
 * @param {number} wanted
 */
function has(sorted, wanted) {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === wanted;
}

/**
 * The places from which every clue may be found at its offset. Positional clues come first.
 * @param {Group} group
 * @param {Clue[]} lead
 */
async function follow(group, [first, ...rest]) {
  let starts = (await group.postings(first.field, first.term))
    .filter((posting) => posting % DOCUMENT >= first.offset)
    .map((posting) => posting - first.offset);
  for (const { field, term, offset } of rest) {
    if (starts.length <= (field === "facets" ? 0 : FEW_PLACES)) continue;
    const postings = await group.postings(field, term);
    const positional = POSITIONAL.has(field);
    starts = starts.filter((start) => has(postings, positional ? start + offset : start - (start % DOCUMENT)));
  }
  return starts;
}

/**
 * Puts first the clues that most leads share, so that the others are seldom fetched.
 * @param {Clue[][]} leads
 */
function sharedFirst(leads) {
  /** @type {Map<string, number>} */
  const uses = new Map();
  for (const { term } of leads.flat()) uses.set(term, (uses.get(term) ?? 0) + 1);
  const worth = (/** @type {Clue} */ { field, term }) => (POSITIONAL.has(field) ? (uses.get(term) ?? 0) : 0);
  return leads.map((lead) => [...lead].sort((a, b) => worth(b) - worth(a)));
}

/**
 * @param {Group} group
 * @param {Clue[][]} leads
 */
async function candidates(group, leads) {
  if (leads.length === 1) await Promise.all(leads[0].slice(0, CLUES_AHEAD).map(({ field, term }) => group.postings(field, term)));
  /** @type {Set<number>} */
  const documents = new Set();
  for (const starts of await Promise.all(sharedFirst(leads).map((lead) => follow(group, lead)))) {
    for (const start of starts) documents.add(Math.floor(start / DOCUMENT));
  }
  return [...documents].sort((a, b) => a - b);
}

/**
 * Cuts documents into runs that each need a few files.
 * @param {number[]} documents
 * @param {number} perFile
 */
function* waves(documents, perFile) {
  const files = new Set();
  let from = 0;
  for (const [i, document] of documents.entries()) {
    const file = Math.floor(document / perFile);
    if (files.size === FILES_AHEAD && !files.has(file)) {
      yield documents.slice(from, i);
      from = i;
      files.clear();
    }
    files.add(file);
  }
  if (from < documents.length) yield documents.slice(from);
}

/**
 * Yields each document once, in its best rank, and null wherever it is about to fetch more.
 * @param {import("./scope.js").Scope[]} scopes
 * @param {import("./passes.js").Pass[]} passes
 * @returns {AsyncGenerator<Result | null>}
 */
export async function* scan(scopes, passes) {
  const found = scopes.map(() => new Set());
  for (const { leads, locate } of passes) {
    for (const [i, { group, allows }] of scopes.entries()) {
      yield null;
      const documents = (await candidates(group, leads)).filter((n) => allows(n) && !found[i].has(n));
      for (const wave of waves(documents, group.layout.recordsPerFile)) {
        for (const [j, entry] of (await Promise.all(wave.map((n) => group.entry(n)))).entries()) {
          const matches = locate(entry);
          if (!matches.length) continue;
          found[i].add(wave[j]);
          yield { entry, matches };
        }
        yield null;
      }
    }
  }
}
