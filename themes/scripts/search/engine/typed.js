// Reads a query as it was typed. This mirrors internal/melody/typed.go.

import { MIN_MOTIF } from "./melody.js";
import { Problem } from "./problem.js";
import { spellings } from "./spellings.js";

const SEPARATORS = /[\s|、;]+/;

/**
 * Cuts a query at spaces, bar lines and the commas of a list. In cipher numbers a comma lowers
 * the octave instead, unless there are no spaces and a number follows one.
 * @param {string} typed
 * @param {string} as
 */
function wordsOf(typed, as) {
  const text = typed.normalize("NFKC").replaceAll("’", "'").trim();
  const listed = as === "cipher" && (SEPARATORS.test(text) || !/,\d/.test(text)) ? text : text.replaceAll(",", " ");
  return listed.split(SEPARATORS).filter(Boolean);
}

/**
 * The signs of a word, or null if it has anything else.
 * @param {string} word
 * @param {string} as
 */
function scan(word, as) {
  const { sign, later = sign } = spellings[as];
  /** @type {string[][]} */
  const signs = [];
  for (let rest = word; rest; ) {
    const found = (signs.length ? later : sign).exec(rest);
    if (!found) return null;
    signs.push(found);
    rest = rest.slice(found[0].length);
  }
  return signs;
}

/**
 * Reads a melody of any length, or throws a Problem that names the word at fault.
 * @param {string} text
 * @param {string} as
 */
export function parse(text, as) {
  const signs = wordsOf(text, as).flatMap((word) => {
    const found = scan(word, as) ?? (as === "notes" ? scan(word.toUpperCase(), as) : null);
    if (!found) throw new Problem("mistyped", { word, as });
    return found;
  });
  return spellings[as].read(signs);
}

/**
 * The spelling that a query seems to be in, or "text". It allows for a slip of the finger, so
 * that `parse` can point it out.
 * @param {string} typed
 */
export function guess(typed) {
  const text = typed.normalize("NFKC").trim();
  // A year is not a tune, and "dur" is not a contour.
  if (/^\d*[089]\d*$|^[a-z]{2,}$/.test(text)) return "text";
  const chinese = /[乙仩伬仜伍亿𠆩𠆾+-]/u.test(text) ? ["gongche", "suzipu"] : ["suzipu", "gongche"];
  let mistyped = "";
  for (const as of ["notes", "cipher", "contour", ...chinese]) {
    const words = wordsOf(text, as);
    const bad = words.filter((word) => !scan(word, as));
    const signs = words.flatMap((word) => scan(word, as) ?? []).length;
    // One or two signs such as 五 and 上 are everyday words.
    if (!bad.length && signs >= (chinese.includes(as) ? MIN_MOTIF : 1)) return as;
    if (bad.length && words.length > 2 * bad.length && bad.every((word) => [...word].length <= 3)) mistyped ||= as;
  }
  return mistyped || "text";
}
