// What holds for the whole edition: its names, its faults, and how far each witness is checked.
import { get } from "./api.js";
import { byId, fill, html } from "./dom.js";

/** @import { Overview, Progress } from "./api.js" */

/** @type {Overview} */
export let edition = { title: "", witnesses: null, works: null, faults: null, notations: null, signs: {} };

/** @param {string} id */
export const siglum = (id) => edition.witnesses?.find((witness) => witness.id === id)?.siglum ?? id;

/** @param {string} id */
export const workTitle = (id) => edition.works?.find((work) => work.id === id)?.title ?? id;

export async function loadEdition() {
  edition = await get("overview");
  document.title = `Review · ${edition.title}`;
  fill(byId("edition"), edition.title);
  fill(byId("progress"), ...(edition.witnesses ?? []).map(progress));
}

/** @param {Progress} witness */
function progress({ id, siglum, name, checked, imported, machine, doubtful }) {
  const total = checked + imported + machine;
  const parts = Object.entries({ checked, imported, machine: machine - doubtful, doubtful });
  return html(
    "li",
    {
      "data-witness": id,
      title: `${name}: ${checked} checked, ${imported} imported, ${machine} unchecked, of which ${doubtful} doubtful`,
    },
    html("b", {}, siglum),
    html("span", {}, `${checked + imported} of ${total}`),
    html("span", { class: "bar" }, ...parts.map(([kind, count]) => html("span", { class: kind, style: `flex:${count}` }))),
  );
}

/** @param {string} failure why the site could not be built, if it could not */
export function showFaults(failure) {
  const panel = /** @type {HTMLDetailsElement} */ (byId("faults"));
  const lines = failure ? failure.split("\n") : (edition.faults ?? []);
  const [summary, text] = panel.children;
  panel.hidden = lines.length === 0;
  panel.open ||= failure !== "";
  fill(summary, failure ? "The site could not be rebuilt" : `Warnings about the edition's files: ${lines.length}`);
  fill(text, lines.join("\n"));
}
