// Ranks whole melodies by Jaccard distance. This mirrors indexer/likeness.go.

import { absentWords, common, MIN_WORDS } from "./melody.js";
import { Problem } from "./problem.js";
import { DOCUMENT } from "./shards.js";

/** @typedef {import("./shards.js").Group} Group */
/** @typedef {{group: Group, document: number}} Place */

const RESULTS_AHEAD = 8;

/**
 * @param {import("./scope.js").Scope} scope
 * @param {string[]} words
 */
async function tally({ group, allows }, words) {
  const [sizes, lists] = await Promise.all([group.sizes(), Promise.all(words.map((word) => group.postings("words", word)))]);
  const counts = new Uint32Array(sizes.length);
  for (const postings of lists) {
    for (const posting of postings) counts[posting / DOCUMENT]++;
  }
  return sizes.flatMap((size, document) => {
    const shared = counts[document];
    return shared && allows(document) ? [{ group, document, shared, merit: shared / (words.length + size - shared) }] : [];
  });
}

/**
 * @param {import("./scope.js").Scope[]} scopes
 * @param {string} code
 * @param {Place} [self] The melody that the query came from, which wins a tie.
 * @returns {AsyncGenerator<import("./search.js").Result>}
 */
export async function* likeness(scopes, code, self) {
  const words = absentWords(code);
  if (words.length < MIN_WORDS) throw new Problem("few_words");
  /** @param {Place} place */
  const isSelf = ({ group, document }) => Number(group === self?.group && document === self.document);
  const ranked = (await Promise.all(scopes.map((scope) => tally(scope, words))))
    .flat()
    .sort((a, b) => b.merit - a.merit || isSelf(b) - isSelf(a));
  for (let from = 0; from < ranked.length; from += RESULTS_AHEAD) {
    const results = ranked.slice(from, from + RESULTS_AHEAD).map(async ({ group, document, shared, merit }) => {
      const entry = await group.entry(document);
      return { entry, matches: [common(entry.steps ?? "", code)], jaccard: 1 - merit, shared };
    });
    yield* await Promise.all(results);
  }
}
