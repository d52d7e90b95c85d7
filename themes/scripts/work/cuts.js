// One place of a work, cut from each witness's scan.
import { address } from "../data.js";
import { html, svg } from "../dom.js";
import { t } from "../strings.js";
import { certaintyClass, describeStatus } from "../zones.js";
import { facsimile } from "./state.js";

/** @import { Column, Sign, Token, Witness, Work } from "../data.js" */

/**
 * @param {Sign | undefined} sign
 * @returns {SVGElement | undefined}
 */
export const glyph = (sign) =>
  sign?.glyph
    ? svg("svg", { class: "glyph", viewBox: "0 0 200 200", "aria-hidden": "true" }, svg("use", { href: `#${sign.glyph}` }))
    : undefined;

/**
 * @param {Witness} witness
 * @param {Sign | undefined} sign
 * @returns {SVGElement | undefined} The sign in a square, with what surrounds it veiled.
 */
function cut(witness, sign) {
  const scan = witness.pages[sign?.page ?? ""];
  if (!scan || !sign?.box) return undefined;
  const [x0, y0, x1, y1] = sign.box;
  const side = 1.35 * Math.max(x1 - x0, y1 - y0);
  const reach = side / 2 + side / 16;
  return svg(
    "svg",
    { viewBox: `${(x0 + x1 - side) / 2} ${(y0 + y1 - side) / 2} ${side} ${side}`, "aria-hidden": "true" },
    svg("image", { href: address(scan.image), width: scan.width, height: scan.height, preserveAspectRatio: "none" }),
    svg("rect", { x: x0 - reach, y: y0 - reach, width: x1 - x0 + 2 * reach, height: y1 - y0 + 2 * reach, "stroke-width": side }),
  );
}

/**
 * @param {Sign} sign
 * @returns {HTMLElement}
 */
function value(sign) {
  const classes = `value ${certaintyClass(sign)}${sign.kind ? ` k-${sign.kind}` : ""}`;
  return html("span", { class: classes, title: sign.kind && t(`kind.${sign.kind}`) }, sign.value);
}

/**
 * @param {Sign} sign A machine reading.
 * @returns {HTMLElement[]} Its confidence, and its likely alternatives.
 */
function doubts(sign) {
  const sure = t("status.machine_short", { percent: sign.percent ?? 0 }) + (sign.doubtful ? "?" : "");
  const alternatives = (sign.alternatives ?? []).filter((other) => other.confidence >= 0.02).slice(0, 2);
  return [
    html("span", { class: certaintyClass(sign), title: describeStatus(sign) }, sure),
    ...alternatives.map(({ value, confidence }) =>
      html("span", { class: "muted" }, t("panel.alternative", { value, percent: Math.floor(100 * confidence) })),
    ),
  ];
}

/**
 * @param {Witness} witness
 * @param {Token | null} token
 * @returns {HTMLElement}
 */
function witnessCuts(witness, token) {
  const signs = [token?.note, token?.text].filter((sign) => sign !== undefined);
  const item = html("li", {}, html("span", { class: "siglum", title: witness.name }, witness.siglum));
  const pictures = signs.map((sign) => cut(witness, sign)).filter(Boolean);
  if (pictures.length) {
    const label = t("panel.in_facsimile", { name: witness.name });
    const button = html("button", { type: "button", "aria-label": label, title: label }, ...pictures);
    button.addEventListener("click", () => facsimile.set(witness.id));
    item.append(button);
  }
  item.append(...signs.flatMap((sign) => [value(sign), ...(sign.status === "machine" ? doubts(sign) : [])]));
  const [first] = signs;
  if (!signs.some(({ status }) => status === "machine")) {
    item.append(html("span", { class: "muted" }, first ? describeStatus(first) : t("panel.nothing")));
  }
  const title = t("panel.edit_in", { name: witness.name });
  if (first?.edit) item.append(html("a", { href: first.edit, title }, t("panel.edit")));
  return item;
}

/**
 * @param {Work} work
 * @param {Column} column
 * @returns {(HTMLElement | false)[]} The witnesses that have a scan of the place, and then the others.
 */
export function cuts(work, column) {
  const items = work.witnesses.map((witness, i) => witnessCuts(witness, column.cells[i] ?? null));
  const scanned = items.filter((item) => item.querySelector("button"));
  const typed = items.filter((item) => !scanned.includes(item));
  return [
    scanned.length > 0 && html("ul", { class: "cuts" }, ...scanned),
    typed.length > 0 && html("ul", { class: "cuts typed" }, ...typed),
  ];
}
