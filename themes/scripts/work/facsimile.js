// The facsimile beside the score. It follows the chosen and the sounding sign.
import { signAddress, tokenOf } from "../data.js";
import { all, one } from "../dom.js";
import { reveal } from "./choosing.js";
import { chosen, facsimile, fitPanel, reportFailure, sounding, witness, work, workID } from "./state.js";

/** @import { Viewer } from "../viewer.js" */

/** @type {Promise<Viewer> | undefined} */
let viewer;

/** @returns {Promise<Viewer>} */
async function createViewer() {
  const { Viewer } = await import("../viewer.js");
  return new Viewer(one("#facsimile"), {
    choose(zone, id) {
      if (zone.work.id === workID) reveal(zone.column);
      else location.assign(signAddress(zone.work.id, id, zone.column));
    },
  });
}

/** @param {string} [firstPage] The page to open if no sign says where to go. */
async function follow(firstPage) {
  if (!facsimile.value) return;
  viewer ??= createViewer();
  const [shown, data] = await Promise.all([viewer, work()]);
  const columns = () => (sounding.value.length ? sounding.value : [chosen.value]);
  const column = data.columns.find(({ id }) => id === columns()[0]);
  const token = column && tokenOf(data, column, facsimile.value);
  const page = token?.note?.page ?? token?.text?.page ?? firstPage;
  if (page && facsimile.value) await shown.show(facsimile.value, page);
  shown.light((zone) => zone.work.id === workID && columns().includes(zone.column));
}

export function startFacsimile() {
  const menu = /** @type {HTMLSelectElement} */ (one("[data-viewer-witness]"));
  const [toggle] = all("[data-facsimile]");
  const hasScans = (/** @type {string} */ id) => [...menu.options].some(({ value }) => value === id);

  facsimile.listen((id) => {
    one("#facsimile").hidden = !id;
    fitPanel();
    toggle?.setAttribute("aria-pressed", String(Boolean(id)));
    if (id) menu.value = id;
    follow(menu.selectedOptions[0]?.dataset.page).catch(reportFailure);
  });
  for (const state of [chosen, sounding]) state.listen(() => follow().catch(reportFailure));
  witness.listen((id) => {
    if (facsimile.value && hasScans(id)) facsimile.set(id);
  });
  menu.addEventListener("change", () => facsimile.set(menu.value));
  toggle?.addEventListener("click", () => {
    if (facsimile.value) facsimile.set("");
    else facsimile.set(hasScans(witness.value) ? witness.value : menu.value);
  });
  one("#facsimile [data-close]").addEventListener("click", () => {
    facsimile.set("");
    toggle?.focus({ preventScroll: true });
  });
}
