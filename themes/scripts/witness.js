// A witness's page: its thumbnails open the viewer, with a transcript beside the scan.
import { address, signAddress } from "./data.js";
import { all, around, fragment, html, isPlainClick, one } from "./dom.js";
import { t } from "./strings.js";
import { Viewer } from "./viewer.js";
import { certaintyClass, describeStatus } from "./zones.js";

/** @import { Zone } from "./zones.js" */

const dialog = /** @type {HTMLDialogElement} */ (one("#viewer"));
const witness = dialog.dataset.witness ?? "";
const prefix = "page-";

const viewer = new Viewer(dialog, {
  choose: ({ work, column }) => location.assign(signAddress(work.id, witness, column)),
  turned(page) {
    if (dialog.open) history.replaceState(null, "", `#${prefix}${page}`);
    showTranscript();
  },
});

/**
 * @param {Zone} zone
 * @returns {HTMLElement}
 */
function linkTo({ work, column, sign }) {
  const link = html(
    "a",
    { href: signAddress(work.id, witness, column), class: certaintyClass(sign), title: describeStatus(sign) },
    sign.value,
  );
  for (const type of ["pointerenter", "focus"]) {
    link.addEventListener(type, () => viewer.light((zone) => zone.work === work && zone.column === column));
  }
  return link;
}

function showTranscript() {
  // A note is listed only if its syllable is not on this page.
  const listed = viewer.zones.filter(
    (zone, i) => zone.work !== viewer.zones[i - 1]?.work || zone.column !== viewer.zones[i - 1]?.column,
  );
  const sections = [...new Set(listed.map(({ work }) => work))].flatMap((work) => [
    html("h3", {}, html("a", { href: address(`works/${work.id}/`) }, work.title)),
    html("p", {}, ...listed.filter((zone) => zone.work === work).map(linkTo)),
  ]);
  if (!sections.length) sections.push(html("p", { class: "muted" }, t("viewer.untranscribed")));
  one(".transcript", dialog).replaceChildren(...sections);
}

function followAddress() {
  const page = fragment().slice(prefix.length);
  if (fragment().startsWith(prefix) && all("[data-page]").some((link) => link.dataset.page === page)) {
    if (!dialog.open) dialog.showModal();
    viewer.show(witness, page);
  } else {
    dialog.close();
  }
}

one("#pages").addEventListener("click", (event) => {
  const page = around(event, "[data-page]")?.dataset.page;
  if (page === undefined || !isPlainClick(event)) return;
  event.preventDefault();
  history.pushState(null, "", `#${prefix}${page}`);
  followAddress();
});
dialog.addEventListener("keydown", (event) => {
  const side = { ArrowLeft: "left", ArrowRight: "right" }[event.key];
  if (side && !event.altKey && !around(event, "select, .viewer-canvas")) viewer.turn(side);
});
one("[data-close]", dialog).addEventListener("click", () => dialog.close());
dialog.addEventListener("close", () => {
  if (!dialog.open && fragment().startsWith(prefix)) history.replaceState(null, "", location.pathname);
});
addEventListener("hashchange", followAddress);
followAddress();
