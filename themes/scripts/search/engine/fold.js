// Text as it is searched. This mirrors indexer/fold.go.

/** @typedef {{characters: string[], origins: number[]}} Folded `origins` says where in the text each came from. */

// From here on, scripts put no space between words.
const FIRST_IDEOGRAPH = "\u2e80";

/**
 * Leaves one form for each Chinese character, no capitals, accents or punctuation, and a single
 * space between words in scripts that have spaces.
 * @param {string} text
 * @param {Map<string, string>} forms The build's table of variant and traditional characters.
 * @returns {Folded}
 */
export function fold(text, forms) {
  /** @type {Folded} */
  const { characters, origins } = { characters: [], origins: [] };
  let apart = false;
  for (const [origin, typed] of [...text].entries()) {
    for (const character of typed.normalize("NFKD").replace(/\p{M}/gu, "")) {
      if (/[\p{P}\p{White_Space}\p{Cc}]/u.test(character)) {
        apart = true;
        continue;
      }
      const spaced = character < FIRST_IDEOGRAPH;
      if (apart && spaced && (characters.at(-1) ?? FIRST_IDEOGRAPH) < FIRST_IDEOGRAPH) {
        characters.push(" ");
        origins.push(origin);
      }
      characters.push(spaced ? character.toLowerCase() : (forms.get(character) ?? character));
      origins.push(origin);
      apart = false;
    }
  }
  return { characters, origins };
}
