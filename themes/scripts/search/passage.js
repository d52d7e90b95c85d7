// One match in its setting: notes on a staff or a line of text, with the match lit.
import { address } from "../data.js";
import { html } from "../dom.js";
import { t } from "../strings.js";
import { pathOf, restsOnMachine } from "./engine/links.js";
import { heightsOf } from "./engine/melody.js";
import { pitchNamed } from "./engine/pitch.js";
import { playButton } from "./player.js";
import { centred, staff } from "./staff.js";

/** @typedef {import("./engine/shards.js").Entry} Entry */
/** @typedef {import("./engine/melody.js").Match} Match */

const NOTES_AROUND = 3;
const MOST_SHARED = 18;
const CHARACTERS_AROUND = 24;

/**
 * Marks Chinese, so that it gets its fonts in an interface in another language.
 * @param {string} text
 */
export const languageOf = (text) =>
  /\p{sc=Han}/u.test(text) && !document.documentElement.lang.startsWith("zh") ? "zh" : undefined;

/**
 * @param {Entry} entry
 * @param {Match} match
 * @param {...import("../dom.js").Child} children
 */
function linked(entry, match, ...children) {
  const path = pathOf(entry, match);
  return html(path ? "a" : "span", { class: "excerpt", href: path ? address(path) : undefined }, ...children);
}

/**
 * @param {Entry} entry
 * @param {Match} match
 */
const caution = (entry, match) => restsOnMachine(entry, match) && html("span", { class: "machine" }, t("search.machine"));

/**
 * @param {Entry} entry
 * @param {Match} match
 */
function words(entry, match) {
  const characters = [...(entry.texts ?? []).join("").trimEnd().replaceAll("\n", " ")];
  const lang = languageOf(characters.slice(match.from, match.to).join(""));
  const around = /\p{sc=Han}/u.test(characters[match.from]) ? CHARACTERS_AROUND : 3 * CHARACTERS_AROUND;
  const [from, to] = [Math.max(0, match.from - around), match.to + around];
  const line = html(
    "span",
    { lang },
    (from > 0 ? "…" : "") + characters.slice(from, match.from).join(""),
    html("mark", {}, characters.slice(match.from, match.to).join("")),
    characters.slice(match.to, to).join("") + (to < characters.length ? "…" : ""),
  );
  return html("div", { class: "hit" }, linked(entry, match, line), html("span", { class: "hit-place" }, caution(entry, match)));
}

/**
 * A sign's pitch, if it is short and says more than the staff does.
 * @param {string} [sign]
 */
const shortSign = (sign = "") => /^\p{sc=Han}{1,3}[+-]?(?=$|:|\d+$)/u.exec(sign)?.[0];

/**
 * @param {Entry} entry
 * @param {Match} match
 */
function music(entry, match) {
  const last = match.kind === "shared" ? Math.min(match.to, match.from + MOST_SHARED) : match.to;
  const [from, to] = [Math.max(0, match.from - NOTES_AROUND), last + NOTES_AROUND];
  const pitches = entry.pitches?.slice(from, to).map(pitchNamed) ?? centred(heightsOf(entry.steps ?? "").slice(from, to));
  const notes = pitches.map((pitch, i) => {
    const n = from + i;
    const lit = n >= match.from && n < match.to;
    const above = entry.notation === "jianzipu" ? undefined : shortSign(entry.signs?.[n]);
    return { pitch, above, below: entry.texts?.[n], mark: n === match.odd ? "lit odd" : lit ? "lit" : "beside" };
  });
  const place = t("search.notes", { first: match.from + 1, last: match.to });
  const drawing = staff(
    notes,
    entry.pitches ? "clef" : "steps",
    `${place} ${entry.pitches?.slice(match.from, last).join(" ") ?? ""}`,
  );
  const lang = languageOf(entry.texts?.join("") ?? "");
  if (lang) drawing.lang = lang;
  const remark = ["exact", "contour"].includes(match.kind) ? "" : t(`search.kind.${match.kind}`);
  const sounded = notes.filter(({ mark }) => mark !== "beside").map(({ pitch }) => pitch);
  return html(
    "div",
    { class: "hit" },
    playButton(t("search.play_passage"), sounded, [...drawing.querySelectorAll(".lit")]),
    linked(entry, match, drawing),
    html("span", { class: "hit-place" }, place, remark && html("em", {}, remark), caution(entry, match)),
  );
}

/**
 * @param {Entry} entry
 * @param {Match} match
 */
export const passage = (entry, match) => (entry.role ? words(entry, match) : music(entry, match));
