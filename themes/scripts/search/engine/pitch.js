/** @typedef {{position: number, alter: number}} Pitch Staff positions above middle C, and semitones of accidental. */

export const NOTE_NAMES = "CDEFGAB";
const SEMITONES = [0, 2, 4, 5, 7, 9, 11];
const MIDDLE_OCTAVE = 4;
export const MIDDLE_C = 60;

/**
 * The remainder, never negative.
 * @param {number} n
 * @param {number} divisor
 */
export function modulo(n, divisor) {
  return ((n % divisor) + divisor) % divisor;
}

/**
 * How many of a text's characters are among some marks.
 * @param {string} text
 * @param {string} marks
 */
export function count(text, marks) {
  return [...text].filter((character) => marks.includes(character)).length;
}

/** @param {string} marks */
export function alteration(marks) {
  return count(marks, "#♯") - count(marks, "b♭");
}

/**
 * @param {string} name
 * @param {number} octave
 */
export function positionOf(name, octave) {
  return NOTE_NAMES.indexOf(name.toUpperCase()) + 7 * (octave - MIDDLE_OCTAVE);
}

/** @param {Pitch} pitch */
export function midiOf({ position, alter }) {
  return MIDDLE_C + 12 * Math.floor(position / 7) + SEMITONES[modulo(position, 7)] + alter;
}

/**
 * The name for print, such as A♭4.
 * @param {Pitch} pitch
 */
export function nameOf({ position, alter }) {
  const accidental = (alter > 0 ? "♯" : "♭").repeat(Math.abs(alter));
  return NOTE_NAMES[modulo(position, 7)] + accidental + (MIDDLE_OCTAVE + Math.floor(position / 7));
}

/**
 * Reads what `nameOf` writes.
 * @param {string} name
 * @returns {Pitch}
 */
export function pitchNamed(name) {
  return { position: positionOf(name[0], Number(name.slice(1).replace(/[♯♭]/g, ""))), alter: alteration(name) };
}

/**
 * Names MIDI keys in the signature that holds most of them; of several such, in the one with the
 * fewest accidentals, flats before sharps.
 * @param {number[]} keys
 * @returns {Pitch[]}
 */
export function spellKeys(keys) {
  /** @param {number} signature */
  const held = (signature) => keys.filter((key) => modulo(key * 7 - signature + 1, 12) < 7).length;
  const best = [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5, 6].reduce((a, b) => (held(b) > held(a) ? b : a));
  return keys.map((key) => {
    // On the line of fifths, a signature's own notes lie from one below it to five above.
    const lowest = best - 4;
    const fromF = lowest + modulo(key * 7 - lowest, 12) + 1;
    const alter = Math.floor(fromF / 7);
    return { position: positionOf("FCGDAEB"[modulo(fromF, 7)], Math.floor((key - alter) / 12) - 1), alter };
  });
}
