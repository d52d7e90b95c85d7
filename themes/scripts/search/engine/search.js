// Answers a query from the static files, as `variorum search` does from Bleve.

import { likeness } from "./likeness.js";
import { MAX_MOTIF, MAX_NOTES, MIN_MOTIF } from "./melody.js";
import { motifPasses, textPasses } from "./passes.js";
import { Problem } from "./problem.js";
import { scan } from "./scan.js";
import { scopesOf } from "./scope.js";
import { DOCUMENT } from "./shards.js";
import { guess, parse } from "./typed.js";

/**
 * @typedef {object} Query
 * @property {string} text A melody or words.
 * @property {string} as How to read the text; empty to go by its look.
 * @property {string} id The melody whose likes are wanted, in place of a text.
 * @property {boolean} exact
 * @property {boolean} like
 * @property {string[][]} filters
 */
/**
 * @typedef {object} Result
 * @property {import("./shards.js").Entry} entry
 * @property {import("./melody.js").Match[]} matches
 * @property {number} [jaccard]
 * @property {number} [shared]
 */

/**
 * The melody with an id. A work with several voices stands for its first.
 * @param {import("./shards.js").Index} index
 * @param {string} id
 */
export async function find(index, id) {
  for (const candidate of [id, `${id}:1`]) {
    for (const group of (await index.catalogue()).groups) {
      for (const posting of await group.postings("id", candidate)) {
        const document = posting / DOCUMENT;
        const entry = await group.entry(document);
        if (!entry.role) return { group, document, entry };
      }
    }
  }
  throw new Problem("unknown_id", { id });
}

/**
 * Yields results, best first, or throws a Problem. A null between them is a chance to pause.
 * @param {import("./shards.js").Index} index
 * @param {Query} query
 * @returns {AsyncGenerator<Result | null>}
 */
export async function* search(index, { text, as: given, id, exact, like, filters }) {
  if (!id && !text.trim()) throw new Problem("empty");
  const scopes = await scopesOf((await index.catalogue()).groups, filters);
  if (id) {
    const self = await find(index, id);
    return yield* likeness(scopes, self.entry.steps ?? "", self);
  }
  const as = given || guess(text);
  if (as === "text") return yield* scan(scopes, textPasses(text, await index.forms()));
  const typed = parse(text, as);
  const notes = typed.contour.length + 1;
  if (notes < MIN_MOTIF) throw new Problem("short", { as });
  if (notes > MAX_NOTES) throw new Problem("long_melody", { n: MAX_NOTES });
  if (!like && notes <= MAX_MOTIF) return yield* scan(scopes, motifPasses(typed, exact));
  if (!typed.steps) throw new Problem("long_contour", { n: MAX_MOTIF });
  return yield* likeness(scopes, typed.steps);
}
