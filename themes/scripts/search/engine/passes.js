// The ranks of a search for a motif or for words. This mirrors indexer/motif.go and text.go.

import { fold } from "./fold.js";
import { contourOf, grams, near, occurrences, runsOf, variantsOf } from "./melody.js";
import { Problem } from "./problem.js";
import { POSITIONAL } from "./shards.js";

/** @typedef {import("./melody.js").Match} Match */
/** @typedef {import("./melody.js").Run} Run */
/** @typedef {import("./shards.js").Entry} Entry */
/** @typedef {import("./spellings.js").Typed} Typed */
/** @typedef {{field: string, term: string, offset: number}} Clue A term that a match has. */
/**
 * The index proposes the documents that have all the clues of any one lead, and `locate` looks
 * in each for the passages, if there are any.
 * @typedef {{leads: Clue[][], locate: (entry: Entry) => Match[]}} Pass
 */

const GRAM_LENGTH = 3;
const CONTOUR_LENGTH = 8;
const LONGEST_TEXT = 200;

/** @param {string} term */
function facet(term) {
  return { field: "facets", term, offset: 0 };
}

/**
 * Covers a run with n-grams: end to end where positions join them up, and otherwise with all.
 * A run after a gap is covered from its end, so that such runs share their n-grams.
 * @param {string} field
 * @param {Run} run
 * @param {number} n
 * @returns {Clue[]}
 */
function gramClues(field, { offset, code }, n) {
  const clues = grams(code, n).map((term, i) => ({ field, term, offset: POSITIONAL.has(field) ? offset + i : 0 }));
  if (offset > 0) clues.reverse();
  return clues.filter((_, i) => !POSITIONAL.has(field) || i % n === 0 || i === clues.length - 1);
}

/** @param {Run[]} runs */
function runClues(runs) {
  const short = runs.filter(({ code }) => code && code.length < GRAM_LENGTH);
  return [
    ...runs.flatMap((run) => gramClues("steps", run, GRAM_LENGTH)),
    ...short.map(({ code }) => ({ field: "short", term: code, offset: 0 })),
  ];
}

/**
 * The passages with the motif's semitones, then the others with its steps.
 * @param {Entry} entry
 * @param {Typed} motif
 */
function exactMatches({ steps = "", semitones = "" }, motif) {
  const same = occurrences(semitones, motif.semitones, "exact");
  const others = occurrences(steps, motif.steps, semitones && motif.semitones ? "diatonic" : "exact");
  return [...same, ...others.filter((other) => !same.some(({ from }) => from === other.from))];
}

/**
 * @param {Typed} motif
 * @param {boolean} exact
 * @returns {Pass[]}
 */
export function motifPasses(motif, exact) {
  if (!motif.steps) {
    const lead = [...gramClues("contour", { offset: 0, code: motif.contour }, CONTOUR_LENGTH), facet("is:melody")];
    return [{ leads: [lead], locate: ({ steps = "" }) => occurrences(contourOf(steps), motif.contour, "contour") }];
  }
  /** @type {Pass[]} */
  const passes = [];
  const steps = runClues([{ offset: 0, code: motif.steps }]);
  if (motif.semitones) {
    const lead = gramClues("semitones", { offset: 0, code: motif.semitones }, GRAM_LENGTH);
    passes.push({
      leads: [lead.length ? lead : [...steps, facet("is:pitched")]],
      locate: (entry) => (entry.semitones?.includes(motif.semitones) ? exactMatches(entry, motif) : []),
    });
  }
  passes.push({ leads: [steps], locate: (entry) => exactMatches(entry, motif) });
  if (!exact) {
    const variants = variantsOf(motif.steps);
    passes.push({
      leads: variants.map((variant) => runClues(runsOf(variant))),
      locate: (entry) => near(entry.steps ?? "", variants),
    });
  }
  return passes;
}

/** @param {string[]} characters */
function textClues(characters) {
  return characters.map((term, offset) => ({ field: "characters", term, offset }));
}

/**
 * Finds each of some phrases in a text, or nothing if one is not there.
 * @param {string[][]} phrases
 * @param {Map<string, string>} forms
 * @returns {Pass["locate"]}
 */
function locateAll(phrases, forms) {
  return ({ texts = [] }) => {
    const { characters, origins } = fold(texts.join(""), forms);
    const found = phrases.map((phrase) => {
      const matches = [];
      for (let i = 0; i + phrase.length <= characters.length; i++) {
        if (!phrase.every((character, j) => characters[i + j] === character)) continue;
        matches.push({ from: origins[i], to: origins[i + phrase.length - 1] + 1, kind: "text", odd: -1 });
        i += phrase.length - 1;
      }
      return matches;
    });
    return found.every((matches) => matches.length) ? found.flat() : [];
  };
}

/**
 * The query as one phrase, in titles and then elsewhere; then the texts with all its words.
 * @param {string} text
 * @param {Map<string, string>} forms
 * @returns {Pass[]}
 */
export function textPasses(text, forms) {
  const phrase = fold(text, forms).characters;
  if (!phrase.length) throw new Problem("punctuation");
  if (phrase.length > LONGEST_TEXT) throw new Problem("long_text", { n: LONGEST_TEXT });
  const locate = locateAll([phrase], forms);
  const passes = [
    { leads: [[...textClues(phrase), facet("is:title")]], locate },
    { leads: [textClues(phrase)], locate },
  ];
  const words = text
    .split(/\s+/)
    .map((word) => fold(word, forms).characters)
    .filter((word) => word.length);
  if (words.length > 1) {
    const longest = words.reduce((a, b) => (b.length > a.length ? b : a));
    passes.push({ leads: [textClues(longest)], locate: locateAll(words, forms) });
  }
  return passes;
}
