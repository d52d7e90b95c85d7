// Reads the files that indexer/shards.go writes, fetching each only when it is needed, and once.

/**
 * What the index stores of a melody or text. A melody has no `role`.
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} [collection]
 * @property {string} [work]
 * @property {string} [title]
 * @property {string} [witness]
 * @property {number} [voice]
 * @property {string} [notation]
 * @property {string} [mode]
 * @property {string} [role]
 * @property {string} [steps]
 * @property {string} [semitones]
 * @property {string[]} [pitches]
 * @property {string[]} [signs]
 * @property {string[]} [texts]
 * @property {string[]} [anchors]
 * @property {number[]} [machine] The notes or syllables that are unchecked machine readings.
 */
/**
 * @typedef {object} Layout
 * @property {string} [collection]
 * @property {string} folder
 * @property {string} version
 * @property {number} documents
 * @property {number} recordsPerFile
 * @property {Record<string, number>} shards
 * @property {string[]} [facets]
 */
/** @typedef {(path: string) => Promise<Blob>} Fetcher Takes a path within search/data/. */

/** A posting is its document times this, plus its position. */
export const DOCUMENT = 2 ** 32;
export const POSITIONAL = new Set(["steps", "semitones", "characters"]);

/**
 * @param {Fetcher} fetcher
 * @param {string} path
 */
async function unpacked(fetcher, path) {
  const stream = (await fetcher(path)).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * Remembers a promise, unless it fails: the network may be back for the next search.
 * @template T
 * @param {Map<string, Promise<any>>} cache
 * @param {string} key
 * @param {() => Promise<T>} produce
 * @returns {Promise<T>}
 */
function once(cache, key, produce) {
  let promise = cache.get(key);
  if (!promise) {
    promise = produce();
    cache.set(key, promise);
    promise.catch(() => cache.delete(key));
  }
  return promise;
}

class Varints {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get done() {
    return this.at >= this.bytes.length;
  }

  next() {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at++] ?? 0;
      value += (byte % 128) * scale;
      if (byte < 128) return value;
    }
  }
}

/**
 * @param {Uint8Array} bytes
 * @param {boolean} positional
 */
function decodeShard(bytes, positional) {
  /** @type {Map<string, Float64Array>} */
  const terms = new Map();
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  for (const numbers = new Varints(bytes); !numbers.done; ) {
    const length = numbers.next();
    const term = decoder.decode(bytes.subarray(numbers.at, numbers.at + length));
    numbers.at += length;
    const postings = new Float64Array(numbers.next());
    for (let i = 0, document = 0; i < postings.length; i++) {
      document += numbers.next();
      postings[i] = document * DOCUMENT;
    }
    for (let i = 0, last = 0; positional && i < postings.length; i++) {
      last = Math.max(last, postings[i]) + numbers.next();
      postings[i] = last;
    }
    terms.set(term, postings);
  }
  return terms;
}

/** @param {string} term */
function fnv1a(term) {
  return new TextEncoder().encode(term).reduce((hash, byte) => Math.imul(hash ^ byte, 16777619), 2166136261) >>> 0;
}

/** The edition's works, or one collection. */
export class Group {
  /** @type {Map<string, Promise<any>>} */
  #files = new Map();

  /**
   * @param {Layout} layout
   * @param {Fetcher} fetcher
   */
  constructor(layout, fetcher) {
    this.layout = layout;
    this.fetcher = fetcher;
  }

  /**
   * @template T
   * @param {string} name
   * @param {(bytes: Uint8Array) => T} decode
   */
  #file(name, decode) {
    const path = `${this.layout.folder}${name}.bin?${this.layout.version}`;
    return once(this.#files, name, async () => decode(await unpacked(this.fetcher, path)));
  }

  /**
   * The places of a term, in order.
   * @param {string} field
   * @param {string} term
   */
  async postings(field, term) {
    const count = this.layout.shards[field];
    if (!count) return new Float64Array();
    const shard = await this.#file(`${field}/${fnv1a(term) % count}`, (bytes) => decodeShard(bytes, POSITIONAL.has(field)));
    return shard.get(term) ?? new Float64Array();
  }

  /**
   * @param {number} document
   * @returns {Promise<Entry>}
   */
  async entry(document) {
    const { recordsPerFile } = this.layout;
    const lines = await this.#file(`records/${Math.floor(document / recordsPerFile)}`, (bytes) =>
      new TextDecoder().decode(bytes).split("\n"),
    );
    return JSON.parse(lines[document % recordsPerFile]);
  }

  /** Each document's number of absent words. */
  sizes() {
    return this.#file("sizes", (bytes) => {
      const numbers = new Varints(bytes);
      return Array.from({ length: this.layout.documents }, () => numbers.next());
    });
  }
}

/** The whole index. */
export class Index {
  /** @type {Map<string, Promise<any>>} */
  #files = new Map();

  /** @param {Fetcher} fetcher */
  constructor(fetcher) {
    this.fetcher = fetcher;
  }

  /** @returns {Promise<{groups: Group[], omitted: string[], forms: string}>} */
  catalogue() {
    return once(this.#files, "index", async () => {
      const { groups, omitted, forms } = JSON.parse(await (await this.fetcher("index.json")).text());
      return { groups: groups.map((/** @type {Layout} */ layout) => new Group(layout, this.fetcher)), omitted, forms };
    });
  }

  /** What each variant or traditional character is searched as. */
  forms() {
    return once(this.#files, "forms", async () => {
      const path = `forms.bin?${(await this.catalogue()).forms}`;
      const pairs = new TextDecoder().decode(await unpacked(this.fetcher, path)).matchAll(/(.)(.)/gu);
      return new Map([...pairs].map(([, form, folded]) => [form, folded]));
    });
  }
}
