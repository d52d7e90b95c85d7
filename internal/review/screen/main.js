import { commands } from "./commands.js";
import { complain, Desk } from "./desk.js";
import { edition, loadEdition, showFaults } from "./edition.js";
import { bind } from "./keys.js";

/** @import { Spot } from "./api.js" */

const desk = new Desk();
bind(commands(desk), desk.scan);
addEventListener("resize", () => desk.scan.frame());

desk.queue.form.addEventListener("change", (event) => {
  /** @type {HTMLElement} */ (event.target).blur();
  desk.start().catch(complain);
});

/** Takes up where the address says, as after a reload. */
async function resume() {
  const filter = Object.fromEntries(new URLSearchParams(location.search));
  const spot = /** @type {Spot} */ (Object.fromEntries(new URLSearchParams(location.hash.slice(1))));
  await loadEdition();
  const anyUnchecked = edition.witnesses?.some((witness) => witness.machine > 0);
  desk.queue.offerFilters({ list: anyUnchecked ? "doubts" : "variants", ...filter });
  if (!spot.work) return desk.start();
  await desk.queue.load();
  return desk.open(spot).catch(() => desk.start());
}

await resume().catch(complain);

const builds = "/_live/builds.js";
/** @type {typeof import("../../server/builds.js")} */
const { onBuild } = await import(builds);
onBuild(async ({ site, failure }) => {
  desk.engraving.site = site;
  await desk.refresh().catch(complain);
  showFaults(failure);
});
