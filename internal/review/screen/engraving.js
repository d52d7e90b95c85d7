// The score, taken from the built site so that it is exactly what readers will see.
import { byId, fill, html } from "./dom.js";
import { siglum } from "./edition.js";

/** @import { Spot } from "./api.js" */

export class Engraving {
  root = byId("engraving").attachShadow({ mode: "open" });
  body = html("div");
  /** Whether the edited text is shown rather than the witness. */
  edited = false;
  /** Changes with each build of the site. */
  site = "";
  shown = "";
  /** @type {Spot | undefined} */
  spot;

  /** @param {(spot: Spot) => void} open */
  constructor(open) {
    const sheets = ["/assets/styles/site.css", "engraving.css"].map((href) => html("link", { rel: "stylesheet", href }));
    for (const sheet of sheets) sheet.onload = () => this.highlight();
    this.root.append(...sheets, this.body);
    this.body.addEventListener("click", (event) => {
      event.preventDefault();
      const column = /** @type {Element} */ (event.target).closest("[data-id]")?.getAttribute("data-id");
      if (column && this.spot) open({ ...this.spot, column, place: "" });
    });
  }

  async show(spot = this.spot) {
    this.spot = spot;
    if (!spot) return;
    fill(byId("score-name"), this.edited ? "The edited text" : `Witness ${siglum(spot.witness)}`);
    const address = `/works/${spot.work}/${this.edited ? "" : `witness-${spot.witness}.html`}?${this.site}`;
    if (address !== this.shown) {
      this.shown = address;
      const page = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
      if (address !== this.shown) return;
      const reading = page.getElementById("reading") ?? html("p", {}, "The site has no page for this yet.");
      fill(this.body, ...page.querySelectorAll(".symbols"), reading);
    }
    this.highlight();
  }

  highlight() {
    for (const element of this.body.querySelectorAll(".reviewed")) element.classList.remove("reviewed");
    const here = [...this.body.querySelectorAll(`[data-id="${CSS.escape(this.spot?.column ?? "")}"]`)];
    for (const element of here) element.classList.add("reviewed");
    const target = here.find((element) => element.getClientRects().length > 0)?.getBoundingClientRect();
    const pane = byId("engraving");
    const view = pane.getBoundingClientRect();
    if (target) pane.scrollTop += target.top + target.height / 2 - (view.top + view.height / 2);
  }
}
