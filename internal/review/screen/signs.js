// The pictures of a sign: its drawn glyph, and its ink.
import { html, svg } from "./dom.js";

/** @import { Box, Clipping } from "./api.js" */

/**
 * @param {string} notation
 * @param {string} sign
 */
export const glyphAddress = (notation, sign) => `glyph?${new URLSearchParams({ notation, sign })}`;

/**
 * @param {string | undefined} notation none for a character
 * @param {string} value
 */
export function glyph(notation, value) {
  if (!notation || !value) return html("span", { class: "glyph", lang: "zh-Hant" }, value || "–");
  return html("img", { class: "glyph", src: glyphAddress(notation, value), alt: "" });
}

/** @param {string | undefined} value */
export const spelling = (value) => (value ? html("b", { lang: "zh-Hant" }, value) : html("i", {}, "nothing"));

/**
 * Rounds down, so that no machine reading passes for certain.
 * @param {number} [probability]
 */
export const percent = (probability = 0) => (probability < 0.01 ? "< 1 %" : `${Math.min(99, Math.floor(probability * 100))} %`);

/**
 * @param {Box} box
 * @param {string} kind
 */
export const outline = ([x0, y0, x1, y1], kind) => svg("rect", { x: x0, y: y0, width: x1 - x0, height: y1 - y0, class: kind });

/** @param {Clipping} scan */
export const pageImage = (scan) => svg("image", { href: scan.image, width: scan.width, height: scan.height });

/**
 * @param {Clipping} scan
 * @param {Box} frame what must be in view
 * @param {boolean} marked whether to outline the sign
 */
export function ink(scan, [x0, y0, x1, y1] = scan.box, marked = false) {
  const margin = 0.12 * Math.max(x1 - x0, y1 - y0);
  const viewBox = [x0 - margin, y0 - margin, x1 - x0 + 2 * margin, y1 - y0 + 2 * margin].join(" ");
  return svg("svg", { class: "ink", viewBox, "aria-hidden": "true" }, pageImage(scan), marked && outline(scan.box, "here"));
}
