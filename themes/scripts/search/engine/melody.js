// Melodies as F-TEMPO's codestrings. This mirrors internal/melody, and a test holds them together.

/** @typedef {{from: number, to: number}} Span Notes or characters from 0, with `to` excluded. */
/** @typedef {Span & {kind: string, odd: number}} Match `odd` is the note that differs, or -1. */
/** @typedef {{slip: string, heights: number[], free: number}} Variant Note `free` may be anything. */
/** @typedef {{offset: number, code: string}} Run Letters at an offset from the start of a match. */

export const MIN_MOTIF = 3;
export const MAX_MOTIF = 64;
export const MAX_NOTES = 20000;
export const MIN_WORDS = 6;
const WIDEST = 26;
const BEFORE_A = 64;
const BEFORE_SMALL_A = 96;

/** @param {number} interval */
function letter(interval) {
  if (interval === 0) return "-";
  return String.fromCharCode((interval > 0 ? BEFORE_A : BEFORE_SMALL_A) + Math.min(Math.abs(interval), WIDEST));
}

/** @param {number[]} heights */
export function encode(heights) {
  return heights
    .slice(1)
    .map((height, i) => letter(height - heights[i]))
    .join("");
}

/**
 * Each note's distance from the first.
 * @param {string} code
 */
export function heightsOf(code) {
  const heights = [0];
  for (let i = 0; i < code.length; i++) {
    const c = code.charCodeAt(i);
    heights.push(heights[i] + (c > BEFORE_SMALL_A ? BEFORE_SMALL_A - c : Math.max(0, c - BEFORE_A)));
  }
  return heights;
}

/** @param {string} code */
export function contourOf(code) {
  return code.replace(/[A-Z]/g, "U").replace(/[a-z]/g, "D").replaceAll("-", "R");
}

/**
 * @param {string} code
 * @param {number} n
 */
export function grams(code, n) {
  return Array.from({ length: Math.max(0, code.length - n + 1) }, (_, i) => code.slice(i, i + n));
}

/**
 * The minimal absent words of 4 to 8 letters, with one pass over the string for each length.
 * @param {string} code
 */
export function absentWords(code) {
  const words = [];
  for (let n = 3; n < 8; n++) {
    const present = new Set(grams(code, n + 1));
    const prefixes = new Set(grams(code, n));
    /** @type {Map<string, string>} */
    const followers = new Map();
    for (const gram of prefixes) {
      const stem = gram.slice(0, -1);
      followers.set(stem, (followers.get(stem) ?? "") + gram.slice(-1));
    }
    for (const prefix of prefixes) {
      for (const last of followers.get(prefix.slice(1)) ?? "") {
        if (!present.has(prefix + last)) words.push(prefix + last);
      }
    }
  }
  return words;
}

/**
 * @param {string} code
 * @param {string} motif
 * @param {string} kind
 * @returns {Match[]}
 */
export function occurrences(code, motif, kind) {
  const matches = [];
  for (let at = motif ? code.indexOf(motif) : -1; at >= 0; at = code.indexOf(motif, at + 1)) {
    matches.push({ from: at, to: at + motif.length + 1, kind, odd: -1 });
  }
  return matches;
}

/**
 * The longest passage that a codestring shares with another.
 * @param {string} code
 * @param {string} other
 * @returns {Match}
 */
export function common(code, other) {
  let from = 0;
  let length = 0;
  for (let i = 0; i + length < code.length; i++) {
    while (i + length < code.length && other.includes(code.slice(i, i + length + 1))) {
      from = i;
      length++;
    }
  }
  return { from, to: from + length + 1, kind: "shared", odd: -1 };
}

/**
 * @param {Span} a
 * @param {Span} b
 */
export function overlap(a, b) {
  return a.from < b.to && b.from < a.to;
}

/**
 * The ways for a motif to have one slip that leave three notes to match, those at its ends last.
 * @param {string} motif
 * @returns {Variant[]}
 */
export function variantsOf(motif) {
  const heights = heightsOf(motif);
  const last = heights.length - 1;
  const inner = Array.from({ length: last - 1 }, (_, i) => i + 1);
  /** @type {Record<string, (i: number) => Variant>} */
  const { wrong, missing, extra } = {
    wrong: (i) => ({ slip: "wrong", heights, free: i }),
    missing: (i) => ({ slip: "missing", heights: [...heights.slice(0, i), 0, ...heights.slice(i)], free: i }),
    extra: (i) => ({ slip: "extra", heights: heights.filter((_, j) => j !== i), free: -1 }),
  };
  const gaps = [...inner, last].map(missing);
  if (heights.length <= MIN_MOTIF) return gaps;
  return [...inner.map(wrong), ...gaps, ...inner.map(extra), wrong(0), extra(0), wrong(last), extra(last)];
}

/**
 * The letters that a variant fixes.
 * @param {Variant} variant
 * @returns {Run[]}
 */
export function runsOf({ heights, free }) {
  if (free < 0) return [{ offset: 0, code: encode(heights) }];
  return [
    { offset: 0, code: encode(heights.slice(0, free)) },
    { offset: free + 1, code: encode(heights.slice(free + 1)) },
  ];
}

/**
 * The passages that fit a variant and do not overlap, in the order of the variants.
 * @param {string} code
 * @param {Variant[]} variants
 */
export function near(code, variants) {
  const source = heightsOf(code);
  /** @type {Match[]} */
  const matches = [];
  for (const { slip, heights, free } of variants) {
    const anchor = free === 0 ? 1 : 0;
    for (let from = 0; from + heights.length <= source.length; from++) {
      const shift = source[from + anchor] - heights[anchor];
      if (!heights.every((height, i) => i === free || source[from + i] === height + shift)) continue;
      const match = { from, to: from + heights.length, kind: slip, odd: free < 0 ? -1 : from + free };
      if (!matches.some((other) => overlap(other, match))) matches.push(match);
    }
  }
  return matches;
}
