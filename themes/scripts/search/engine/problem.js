/** Something amiss in a query. The page words it from the string `search.problem.<key>`. */
export class Problem extends Error {
  /**
   * @param {string} key
   * @param {Record<string, string | number>} [details]
   */
  constructor(key, details = {}) {
    super(key);
    this.key = key;
    this.details = details;
  }
}
