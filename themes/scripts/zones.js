// Where the signs of a witness lie on one of its pages.
import { loadWork, tokenOf } from "./data.js";
import { svg } from "./dom.js";
import { t } from "./strings.js";

/** @import { Scan, Sign, Work } from "./data.js" */
/** @typedef {{work: Work, column: string, layer: "note" | "text", sign: Sign, box: [number, number, number, number]}} Zone */

/**
 * @param {string} witness
 * @param {Scan} scan
 * @returns {Promise<Zone[]>} In reading order.
 */
export async function loadZones(witness, scan) {
  /** @type {Zone[]} */
  const zones = [];
  for (const work of await Promise.all((scan.works ?? []).map(loadWork))) {
    for (const column of work.columns) {
      for (const layer of /** @type {const} */ (["text", "note"])) {
        const sign = tokenOf(work, column, witness)?.[layer];
        if (sign?.box && sign.page === scan.id) zones.push({ work, column: column.id, layer, sign, box: sign.box });
      }
    }
  }
  return zones;
}

/**
 * @param {Sign} sign
 * @returns {string} Its CSS classes.
 */
export const certaintyClass = (sign) => (sign.status === "machine" ? `machine${sign.doubtful ? " doubtful" : ""}` : "");

/**
 * @param {Sign} sign
 * @returns {string} Who vouches for the reading.
 */
export const describeStatus = (sign) =>
  sign.status === "machine"
    ? t(sign.doubtful ? "status.doubtful_at" : "status.machine_at", { percent: sign.percent ?? 0 })
    : t(`status.${sign.status ?? "checked"}`);

/**
 * @param {Scan} scan
 * @param {Zone[]} zones
 * @returns {SVGElement} A drawing of the page's size, with a child for each zone.
 */
export function drawZones(scan, zones) {
  const rectangles = zones.map(({ sign, column, box: [x0, y0, x1, y1] }) =>
    svg(
      "rect",
      { x: x0, y: y0, width: x1 - x0, height: y1 - y0, class: certaintyClass(sign), "data-zone": column },
      svg("title", {}, `${sign.value} (${describeStatus(sign)})`),
    ),
  );
  const frame = { class: "zones", viewBox: `0 0 ${scan.width} ${scan.height}`, width: "100%", height: "100%" };
  return svg("svg", { ...frame, "aria-hidden": "true", display: "block" }, ...rectangles);
}
