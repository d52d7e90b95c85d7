// Draws a few stemless notes. Each is a cell of its own, so that a passage wraps like text.
import { html, svg } from "../dom.js";

/** @typedef {import("./engine/pitch.js").Pitch} Pitch */
/** @typedef {{pitch: Pitch, above?: string, below?: string, mark?: string}} Note `mark` is a class. */
/** @typedef {"clef" | "steps" | "contour"} Style With a clef, on a staff without one, or as bare dots. */

// In pixels, from a line to the space beside it.
const STEP = 3.5;
// The staff position of the middle line under each clef.
const TREBLE = 6;
const BASS = -6;

// These are drawn round the middle line, or round the note's centre.
const CLEFS = {
  [TREBLE]:
    "M-.5 11C-5 9-4 2.5 1 2.5 8 2.5 9 14 0 14-9 14-11 3-3-3.5 3-8.5 5-12 4.5-17Q4-22 2.5-23C-2-19-2-14-1-9L3.5 18C4.5 25-3 26-4 21.5",
  [BASS]: "M-6.5-6C-8-15 5-17.5 5-7 5 1-2 5.5-8 8.5M9-10.5v.1M9-3.5v.1",
};
const SHARP = "M-1.3-8.5v18M1.3-9.5v18M-3-2.3l6-1.8M-3 4l6-1.8";
const FLAT = "M-2-12V4C4 0 3.5-5.5-2-1.5";
const NATURAL = "M-1.7-9V3.8L1.7 2.6M1.7 9V-3.8L-1.7-2.6";

/**
 * @param {number} y
 * @param {string} className
 */
const rule = (y, className) => svg("line", { class: className, x1: 0, x2: "100%", y1: y, y2: y });

/**
 * The sign before a note. With no bars, every altered note has its own, and so has a return to natural.
 * @param {Note[]} notes
 * @param {number} i
 */
function accidentals(notes, i) {
  const { position, alter } = notes[i].pitch;
  const before = notes.slice(0, i).findLast((note) => note.pitch.position === position);
  if (!alter) return before?.pitch.alter ? [NATURAL] : [];
  return Array.from({ length: Math.abs(alter) }, () => (alter > 0 ? SHARP : FLAT));
}

/** @param {number} height Above the middle line. */
function ledgerLines(height) {
  const count = Math.max(0, Math.floor(Math.abs(height) / 2) - 2);
  return Array.from({ length: count }, (_, i) => `M-7 ${-Math.sign(height) * (6 + 2 * i) * STEP}h14`).join("");
}

/**
 * @param {Note[]} notes At least one.
 * @param {Style} style
 * @param {string} label What a screen reader says.
 */
export function staff(notes, style, label) {
  const positions = notes.map((note) => note.pitch.position);
  const [lowest, highest] = [Math.min(...positions), Math.max(...positions)];
  const middle = style === "clef" && lowest + highest < 0 ? BASS : TREBLE;
  const margin = style === "clef" ? 8 : 6;
  const top = Math.max(margin, highest - middle + 4) * STEP + 0.5;
  const height = top + Math.max(margin, middle - lowest + 3) * STEP;
  const [hasAbove, hasBelow] = [notes.some((note) => note.above), notes.some((note) => note.below)];

  /**
   * @param {Partial<Note>} note
   * @param {SVGElement[]} ink
   */
  const cell = ({ above, below, mark }, ink) =>
    html(
      "span",
      { class: mark },
      hasAbove && html("small", {}, above),
      svg(
        "svg",
        { height },
        ...(style === "contour" ? [] : [-4, -2, 0, 2, 4].map((line) => rule(top + line * STEP, "line"))),
        svg("svg", { x: "50%", y: top }, ...ink),
      ),
      hasBelow && html("span", {}, below),
    );

  const cells = notes.map((note, i) => {
    const y = (middle - note.pitch.position) * STEP;
    const signs = accidentals(notes, i);
    const head = svg("ellipse", { rx: 4.7, ry: style === "contour" ? 4.7 : 3.2, transform: `translate(0 ${y}) rotate(-22)` });
    return cell(note, [
      svg("path", { class: "ledger", d: style === "contour" ? "" : ledgerLines(note.pitch.position - middle) }),
      ...signs.map((d, n) => svg("path", { d, transform: `translate(${-10 - 6 * n} ${y})` })),
      head,
    ]);
  });
  const clef = style === "clef" && cell({ mark: "clef" }, [svg("path", { d: CLEFS[middle] })]);
  return html("span", { class: "sketch", role: "img", "aria-label": label }, clef, ...cells);
}

/**
 * Sets notes of which only the steps are known in the middle of the staff.
 * @param {number[]} heights
 * @returns {Pitch[]}
 */
export function centred(heights) {
  const shift = TREBLE - Math.round((Math.min(...heights) + Math.max(...heights)) / 2);
  return heights.map((height) => ({ position: height + shift, alter: 0 }));
}
