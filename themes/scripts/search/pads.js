// The on-screen keys. Each holds, as its value, what it types; a piano key holds its MIDI number.
import { all, html, one } from "../dom.js";
import { t } from "../strings.js";
import { MIDDLE_C, nameOf, spellKeys } from "./engine/pitch.js";

/**
 * @param {string | number} value
 * @param {import("../dom.js").Attributes} attributes
 * @param {...import("../dom.js").Child} face
 */
const key = (value, attributes, ...face) => html("button", { type: "button", value, tabindex: -1, ...attributes }, ...face);

function piano() {
  return Array.from({ length: 37 }, (_, i) => {
    const midi = MIDDLE_C - 12 + i;
    const [pitch] = spellKeys([midi]);
    return key(midi, { class: pitch.alter ? "black" : "white", "aria-label": nameOf(pitch) }, midi % 12 === 0 && nameOf(pitch));
  });
}

function cipher() {
  const octaves = [
    [",", "low"],
    ["", "middle"],
    ["'", "high"],
  ];
  return octaves.flatMap(([mark, octave]) =>
    [..."1234567"].map((sign) =>
      key(sign + mark, { class: octave, "aria-label": mark ? t(`search.pad.${octave}`, { sign }) : sign }, sign),
    ),
  );
}

const gongche = () =>
  "上- 尺- 工- 凡- 合 四 一 上 尺 工 凡 六 五 乙 仩 伬 仜 凡+ 六+ 五+ 乙+"
    .split(" ")
    .map((sign) => key(sign, { lang: "zh" }, sign));

function suzipu() {
  const glyphs = /** @type {HTMLTemplateElement} */ (one("#suzipu-glyphs")).content;
  return all("svg", glyphs).map((glyph) => {
    const sign = glyph.getAttribute("aria-label") ?? "";
    return key(sign, { "aria-label": sign, lang: "zh" }, glyph.cloneNode(true), html("small", {}, sign));
  });
}

const contour = () =>
  [
    ["U", "↗", "up"],
    ["R", "→", "repeat"],
    ["D", "↘", "down"],
  ].map(([letter, arrow, name]) =>
    key(letter, {}, html("span", { "aria-hidden": "true" }, arrow), html("small", {}, t(`search.pad.${name}`))),
  );

/** @type {Record<string, () => HTMLElement[]>} By the spelling that each one types. */
export const pads = { notes: piano, cipher, gongche, suzipu, contour };

const pad = one("#pad");

/** @param {string} as */
export function showPad(as) {
  const keys = pads[as]();
  pad.className = `pad pad-${as}`;
  pad.replaceChildren(...keys);
  const first = keys.find((k) => k.getAttribute("value") === String(MIDDLE_C)) ?? keys[0];
  first.tabIndex = 0;
  pad.scrollLeft = first.offsetLeft - first.offsetWidth;
}

// The keys are one stop for Tab, and the arrows move among them.
pad.addEventListener("keydown", (event) => {
  const keys = all("button", pad);
  const at = keys.indexOf(/** @type {HTMLElement} */ (event.target));
  const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: keys.length - 1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  keys[to]?.focus();
});
pad.addEventListener("focusin", (event) => {
  for (const k of all("button", pad)) k.tabIndex = k === event.target ? 0 : -1;
});
