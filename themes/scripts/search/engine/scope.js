import { DOCUMENT } from "./shards.js";

/** @typedef {import("./shards.js").Group} Group */
/** @typedef {{group: Group, allows: (document: number) => boolean}} Scope What a query searches of a group. */

/**
 * Applies filters: lists of facets such as "witness:lu", of which a result has one from each.
 * A group in which nothing passes is left out, so that none of its files is fetched.
 * @param {Group[]} groups
 * @param {string[][]} filters
 * @returns {Promise<Scope[]>}
 */
export async function scopesOf(groups, filters) {
  const scopes = groups.map(async (group) => {
    const passing = await Promise.all(
      filters.map(async (facets) => {
        const lists = await Promise.all(facets.map((facet) => group.postings("facets", facet)));
        return new Set(lists.flatMap((postings) => [...postings]));
      }),
    );
    const allows = (/** @type {number} */ document) => passing.every((set) => set.has(document * DOCUMENT));
    return passing.every((set) => set.size) ? [{ group, allows }] : [];
  });
  return (await Promise.all(scopes)).flat();
}
