// What speaks for and against a reading: the model, the other witnesses, and signs that look alike.
import { compare } from "./api.js";
import { button, byId, fill, html, messageOf } from "./dom.js";
import { edition, siglum } from "./edition.js";
import { glyph, ink, percent, spelling } from "./signs.js";

/** @import { Cell, Detail, Sample, Sign, Spot } from "./api.js" */

/** @typedef {{value: string, confidence?: number, witnesses: string[]}} Choice */

/**
 * The present reading first, then the model's alternatives, then what other witnesses have.
 * @param {Detail} detail
 * @returns {Choice[]}
 */
export function choices({ cells, here }) {
  const sign = cells[here].sign;
  if (!sign) return [];
  const others = cells.filter((cell, index) => index !== here && cell.sign && cell.sign.notation === sign.notation);
  const ranked = [sign, ...(sign.alternatives ?? []).slice(0, 3)];
  const values = new Set([...ranked.map((reading) => reading.value), ...others.map((cell) => cell.sign?.value ?? "")]);
  return [...values].slice(0, 10).map((value) => ({
    value,
    confidence: ranked.find((reading) => reading.value === value)?.confidence,
    witnesses: others.filter((cell) => cell.sign?.value === value).map((cell) => siglum(cell.spot.witness)),
  }));
}

/** @param {Sign} sign */
const standing = (sign) => (sign.status === "machine" ? percent(sign.confidence) : sign.status);

/**
 * @param {Detail} detail
 * @param {(index: number) => void} pick
 */
export function showReading(detail, pick) {
  const cell = detail.cells[detail.here];
  const { spot, sign } = cell;
  const part = detail.role === "lyrics" ? "syllable" : `${detail.role}, character`;
  const link = html("a", { href: `/works/${spot.work}/#${spot.column}`, lang: "zh-Hant" }, detail.title);
  const place = detail.bar ? `bar ${detail.bar}` : `${part} ${detail.number}`;
  fill(byId("where"), link, ` · ${place}`, cell.scan && ` · page ${cell.scan.page}`);
  fill(byId("phrase"), detail.phrase[0], html("mark", {}, detail.phrase[1] || "　"), detail.phrase[2]);
  byId("phrase").hidden = detail.bar > 0;
  const thing = spot.layer === "music" ? "sign" : "character";
  const name = siglum(spot.witness);
  fill(byId("question"), sign ? `Which ${thing} does ${name} show?` : `${name} has no ${thing} here`);
  const cards = choices(detail).map(({ value, confidence, witnesses }, index) =>
    button(
      { class: index === 0 ? "card present" : "card" },
      () => pick(index),
      glyph(sign?.notation, value),
      spelling(value),
      html(
        "small",
        {},
        [confidence && percent(confidence), witnesses.length && `as ${witnesses.join(" ")}`].filter(Boolean).join(" · "),
      ),
      html("kbd", {}, index === 0 ? "Enter" : String(index)),
    ),
  );
  fill(byId("choices"), ...cards);
  fill(byId("standing"), remarks(cell).filter(Boolean).join(" "));
}

/** @param {Cell} cell */
function remarks({ sign, pitch, outOfMode, uneven, origin }) {
  if (!sign) return ["If the page has one that was missed, add its zone."];
  return [
    sign.status === "machine"
      ? "Read by the machine, and not yet checked."
      : `${sign.status === "checked" ? "Checked" : "Imported"}: ${origin}.`,
    pitch && `Sounds ${pitch}${outOfMode ? ", which is outside the mode" : ""}.`,
    uneven && "This voice does not add up in this bar.",
  ];
}

/**
 * @param {Detail} detail
 * @param {(spot: Spot) => void} open
 */
export function showWitnesses({ cells, here }, open) {
  const cards = cells.map(({ spot, sign, scan, frame }, index) =>
    button(
      { class: sign?.value === cells[here].sign?.value ? "card wide" : "card wide differs", "aria-current": index === here },
      () => open(spot),
      scan ? ink(scan, frame, Boolean(sign?.page)) : glyph(sign?.notation, sign?.value ?? ""),
      spelling(sign?.value),
      html("small", {}, siglum(spot.witness), sign && ` · ${standing(sign)}`),
    ),
  );
  fill(byId("witnesses"), ...cards);
}

/** @param {Detail} detail */
export function showLemma({ lemma, entry }) {
  const sigla = (entry?.lemma.witnesses ?? []).map(siglum).join(" ");
  let reason = entry ? `with ${sigla}` : "as every witness has it";
  if (entry?.emended) reason = "by emendation";
  if (entry?.chosen) reason += ", by the editor's choice";
  const notes = (entry?.notes ?? []).map((note) => html("blockquote", {}, note));
  fill(byId("lemma"), html("p", {}, spelling(lemma), ` ${reason}`), ...notes);
}

/**
 * @param {Sample} sample
 * @param {string} caption
 * @param {(spot: Spot) => void} open
 */
export const sampleCard = ({ spot, sign, scan }, caption, open) =>
  button(
    { class: "card" },
    () => open(spot),
    ink(scan),
    spelling(sign?.value),
    html("small", {}, `${siglum(spot.witness)} · ${caption}`),
  );

/** @type {Cell | undefined} */
let compared;

/**
 * @param {Cell} cell
 * @param {(spot: Spot) => void} open
 */
export async function showSimilar(cell, open) {
  const moved = compared?.spot.place !== cell.spot.place;
  compared = cell;
  byId("likeness").hidden = !(cell.sign?.page && edition.notations?.includes(cell.sign.notation ?? ""));
  if (byId("likeness").hidden) return;
  /** @param {string} text */
  const say = (text) => {
    if (compared === cell) fill(byId("similar"), html("p", { class: "remark" }, text));
    return compared === cell;
  };
  if (moved) say("");
  try {
    const { signs } = await compare("similar", cell.spot, (pages) => say(`Studying the signs; pages to go: ${pages}`));
    if (say("No sign of this notation has been checked yet.") && signs) {
      fill(byId("similar"), ...signs.map((sample) => sampleCard(sample, (sample.similarity ?? 0).toFixed(2), open)));
    }
  } catch (error) {
    say(messageOf(error));
  }
}
