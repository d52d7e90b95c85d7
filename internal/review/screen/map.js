// The map of all signs of a notation, for spotting strays.
import { compare, sameSpot } from "./api.js";
import { byId, dialog, fill, messageOf, svg } from "./dom.js";
import { edition } from "./edition.js";
import { sampleCard } from "./evidence.js";

/** @import { Cell, Comparison, Sample, Spot } from "./api.js" */

const MOST_STRAYS = 90;

/**
 * @param {Cell | undefined} cell the sign in view, which is ringed
 * @param {(spot: Spot) => void} open
 */
export function openMap(cell, open) {
  const notations = edition.notations ?? [];
  if (notations.length === 0) throw new Error("This edition has no zones in a notation that the recognizer reads.");
  const select = /** @type {HTMLSelectElement} */ (byId("map-notation"));
  fill(select, ...notations.map((name) => new Option(name, name, false, name === cell?.sign?.notation)));
  /** @param {Spot} spot */
  const leave = (spot) => {
    dialog("map").close();
    open(spot);
  };
  const load = async () => {
    const notation = select.value;
    /** @param {string} text */
    const say = (text) => {
      const wanted = dialog("map").open && select.value === notation;
      if (wanted) fill(byId("strays-title"), text);
      return wanted;
    };
    for (const id of ["chart", "strays", "strays-title", "map-preview"]) fill(byId(id));
    try {
      const chart = await compare("map", { notation }, (pages) => say(`Studying the signs; pages to go: ${pages}`));
      if (say("")) draw(chart, cell, leave);
    } catch (error) {
      say(messageOf(error));
    }
  };
  select.onchange = load;
  dialog("map").showModal();
  return load();
}

/** @param {Sample} sample */
const isStray = (sample) => sample.resembles !== sample.sign?.value;

/**
 * @param {Comparison} chart
 * @param {Cell | undefined} cell
 * @param {(spot: Spot) => void} open
 */
function draw({ signs, islands }, cell, open) {
  if (!signs || !islands) return;
  const unit = 100;
  const [xs, ys] = [0, 1].map((axis) => islands.map((island) => island.at[axis] * unit));
  const [left, top] = [Math.min(...xs) - unit, Math.min(...ys) - unit];
  byId("chart").setAttribute("viewBox", [left, top, Math.max(...xs) + unit - left, Math.max(...ys) + unit - top].join(" "));
  /** @param {Sample} sample */
  const card = (sample) => sampleCard(sample, isStray(sample) ? `like ${sample.resembles}` : sample.syllable, open);
  /** @param {Sample} sample */
  const dot = (sample) => {
    const kinds = [sample.sign?.status, isStray(sample) && "stray", cell && sameSpot(cell.spot, sample.spot) && "current"];
    const r = isStray(sample) ? 4 : 2.4;
    const circle = svg("circle", { cx: sample.at[0] * unit, cy: sample.at[1] * unit, r, class: kinds.filter(Boolean).join(" ") });
    circle.addEventListener("pointerenter", () => fill(byId("map-preview"), card(sample)));
    circle.addEventListener("click", () => open(sample.spot));
    return circle;
  };
  const strays = signs.filter(isStray);
  fill(
    byId("chart"),
    ...islands.map((_, i) => svg("circle", { cx: xs[i], cy: ys[i], r: 0.48 * unit, class: "island" })),
    ...signs.filter((sample) => !isStray(sample)).map(dot),
    ...strays.map(dot),
    ...islands.map(({ reading }, i) => svg("text", { x: xs[i], y: ys[i] + 0.42 * unit, lang: "zh-Hant" }, reading)),
  );
  fill(byId("strays-title"), `Strays: ${strays.length} of ${signs.length} signs`);
  fill(byId("strays"), ...strays.slice(0, MOST_STRAYS).map(card));
}
