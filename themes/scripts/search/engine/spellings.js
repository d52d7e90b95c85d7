// The ways to type a melody. This mirrors internal/melody/spellings.go.

import { contourOf, encode } from "./melody.js";
import { alteration, count, MIDDLE_C, midiOf, modulo, NOTE_NAMES, positionOf, spellKeys } from "./pitch.js";

/** @typedef {import("./pitch.js").Pitch} Pitch */
/**
 * A melody in as much detail as its spelling gives; what is unknown is empty.
 * @typedef {{pitches: Pitch[], semitones: string, steps: string, contour: string}} Typed
 */
/**
 * `sign` matches a sign at the start of a word, and `later` those after it, if they differ.
 * @typedef {{sign: RegExp, later?: RegExp, read: (signs: string[][]) => Typed}} Spelling
 */

/** @type {Record<string, string>} */
const SIGN_OF_PINYIN = {
  he: "合",
  si: "四",
  yi: "一",
  shang: "上",
  gou: "勾",
  che: "尺",
  gong: "工",
  fan: "凡",
  liu: "六",
  wu: "五",
  gaowu: "高五",
};
const GONGCHE_LADDER = [..."合四一上尺工凡六五乙仩伬仜𠆩𠆾伍亿"];
const LU_NAMES = ["黃黄", "大", "太", "夾夹", "姑", "仲", "蕤", "林", "夷", "南", "無无", "應应"];

/** @param {string} typed */
function signOf(typed) {
  return SIGN_OF_PINYIN[typed.toLowerCase()] ?? typed;
}

/**
 * @param {Pitch[]} pitches
 * @returns {Typed}
 */
function fromPitches(pitches) {
  const steps = encode(pitches.map((pitch) => pitch.position));
  return { pitches, semitones: encode(pitches.map(midiOf)), steps, contour: contourOf(steps) };
}

/**
 * A note without an octave lies nearest to the one before.
 * @param {string[][]} signs
 */
function readNotes(signs) {
  let position = 3; // from F4, the first note falls in the octave above middle C
  return fromPitches(
    signs.map(([, name, marks, octave]) => {
      const step = NOTE_NAMES.indexOf(name.toUpperCase());
      position = octave ? positionOf(name, Number(octave)) : position + modulo(step - position + 3, 7) - 3;
      return { position, alter: alteration(marks) };
    }),
  );
}

/**
 * Rests (0) and held beats (-) are passed over.
 * @param {string[][]} signs
 */
function readCipher(signs) {
  return fromPitches(
    signs
      .filter(([, , degree]) => Number(degree) > 0)
      .map(([, marks, degree, dots]) => ({
        position: Number(degree) - 1 + 7 * (count(dots, "'\u0307") - count(dots, ",\u0323")),
        alter: alteration(marks),
      })),
  );
}

/**
 * The signs sound in 小工調, where 上 is D.
 * @param {string[][]} signs
 */
function readGongche(signs) {
  return fromPitches(
    signs.map(([, sign, octave]) => {
      const position = GONGCHE_LADDER.indexOf(signOf(sign)) - 2 + 7 * (count(octave, "+") - count(octave, "-"));
      return { position, alter: count(NOTE_NAMES[modulo(position, 7)], "FC") };
    }),
  );
}

/**
 * The signs sound in the scale on 黃鐘. Another mode alters them, but keeps their steps.
 * @param {string[][]} signs
 */
function readSuzipu(signs) {
  const pitches = signs.map(([, typed]) => {
    const sign = signOf(typed).replace("乙", "一");
    if (sign === "勾") return { position: 3, alter: 1 };
    if (sign === "高五") return { position: 9, alter: -1 };
    return { position: GONGCHE_LADDER.indexOf(sign), alter: 0 };
  });
  return { ...fromPitches(pitches), semitones: "" };
}

/** @param {string[][]} signs */
function readLulupu(signs) {
  const keys = signs.map(([, name, high]) => MIDDLE_C + LU_NAMES.findIndex((forms) => forms.includes(name)) + (high ? 12 : 0));
  return fromPitches(spellKeys(keys));
}

/** @param {string[][]} signs */
function readContour(signs) {
  const contour = signs.map(([, direction]) => direction.toUpperCase().replace("S", "R")).join("");
  return { pitches: [], semitones: "", steps: "", contour };
}

/** @param {string[][]} signs */
function readCodestring(signs) {
  const steps = signs.map(([letters]) => letters).join("");
  return { pitches: [], semitones: "", steps, contour: contourOf(steps) };
}

/** @type {Record<string, Spelling>} */
export const spellings = {
  notes: {
    sign: /^([A-Ga-g])(##|#|♯|bb|b|♭|♮|)([0-8]?)/,
    later: /^([A-G])(##|#|♯|bb|b|♭|♮|)([0-8]?)/,
    read: readNotes,
  },
  cipher: { sign: /^(##|#|♯|bb|b|♭|♮|)([0-7-])((?:[',]|\u0307|\u0323)*)/, read: readCipher },
  gongche: {
    sign: /^([合四一上尺工凡六五乙仩伬仜𠆩𠆾伍亿]|shang|gong|che|fan|liu|he|si|yi|wu)([+-]?)[1-8]*/iu,
    read: readGongche,
  },
  suzipu: {
    sign: /^(高五|[合四一乙上勾尺工凡六五]|gaowu|shang|gong|gou|che|fan|liu|he|si|yi|wu)(?::(?:[大小丁][頓顿住]|[折拽]))?/i,
    read: readSuzipu,
  },
  lulupu: { sign: /^([黃黄大太夾夹姑仲蕤林夷南無无應应])[鐘鍾钟呂吕簇蔟洗賓宾則则射]?(清?)/, read: readLulupu },
  contour: { sign: /^\*?([UDRS]|$)/i, read: readContour },
  codestring: { sign: /^[A-Za-z-]+/, read: readCodestring },
};
