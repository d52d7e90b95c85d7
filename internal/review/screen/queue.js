// The list of signs to go through. It keeps its order while the editor works, and ticks off what is done.
import { get, sameSpot } from "./api.js";
import { button, byId, fill, html } from "./dom.js";
import { edition, siglum, workTitle } from "./edition.js";
import { percent, spelling } from "./signs.js";

/** @import { Item, Spot } from "./api.js" */

export class Queue {
  form = /** @type {HTMLFormElement} */ (byId("filter"));
  /** @type {(Item & {done?: boolean})[]} */
  items = [];
  total = 0;
  /** The item that was last in view; the editor may since have wandered off the list. */
  position = -1;

  /** @param {(spot: Spot) => void} open */
  constructor(open) {
    this.open = open;
  }

  /** @param {string} name */
  select(name) {
    return /** @type {HTMLSelectElement} */ (this.form.elements.namedItem(name));
  }

  /** @returns {Record<string, string>} */
  get filter() {
    return Object.fromEntries(["list", "work", "witness", "layer"].map((name) => [name, this.select(name).value]));
  }

  /** @param {Record<string, string>} chosen */
  offerFilters(chosen) {
    const options = {
      work: (edition.works ?? []).map(({ id, title }) => new Option(title, id)),
      witness: (edition.witnesses ?? []).map(({ id, name }) => new Option(name, id)),
    };
    for (const [name, more] of Object.entries(options)) fill(this.select(name), this.select(name).options[0], ...more);
    for (const name of Object.keys(this.filter)) {
      const select = this.select(name);
      select.value = chosen[name] ?? "";
      select.selectedIndex = Math.max(select.selectedIndex, 0);
    }
  }

  async load() {
    const filter = this.filter;
    const { total, items } = await get("queue", filter);
    if (JSON.stringify(filter) !== JSON.stringify(this.filter)) return;
    Object.assign(this, { total, items: items ?? [], position: -1 });
    this.render();
  }

  /** Fetches the next part of a long list. */
  async extend() {
    // A checked sign has left the server's list of doubts, so that one is read from its start.
    const skip = this.filter.list === "doubts" ? this.items.filter((item) => !item.done).length : this.items.length;
    /** @type {{items: Item[] | null}} */
    const { items } = await get("queue", { ...this.filter, skip: String(Math.max(skip - 50, 0)) });
    this.items.push(...(items ?? []).filter((item) => this.indexOf(item.spot) < 0));
    this.render();
  }

  /** @param {Spot} spot */
  indexOf(spot) {
    return this.items.findIndex((item) => sameSpot(item.spot, spot));
  }

  /**
   * @param {1 | -1} direction
   * @param {boolean} undone whether to pass over what is done
   */
  async step(direction, undone = false) {
    const find = () => {
      const ahead = direction > 0 ? this.items.slice(this.position + 1) : this.items.slice(0, this.position).reverse();
      return ahead.find((item) => !(undone && item.done));
    };
    if (!find() && direction > 0 && this.items.length < this.total) await this.extend();
    return find()?.spot;
  }

  /**
   * @param {Spot} spot
   * @param {boolean} done
   * @param {string} [value] the reading that it now has
   */
  tick(spot, done, value) {
    const item = this.items[this.indexOf(spot)];
    if (item) item.done = done;
    if (item?.sign && value) item.sign = { ...item.sign, value };
    this.render();
  }

  /** @param {Item} shown */
  follow(shown) {
    const index = this.indexOf(shown.spot);
    if (index >= 0) {
      this.position = index;
      Object.assign(this.items[index], { sign: shown.sign, syllable: shown.syllable, doubtful: shown.doubtful });
    }
    this.render();
    byId("items").children[this.position]?.scrollIntoView({ block: "nearest" });
  }

  render() {
    fill(byId("count"), `${this.items.filter((item) => item.done).length} of ${this.total} done`);
    const rows = this.items.map(({ spot, sign, syllable, doubtful, done }, index) =>
      button(
        { class: done ? "done" : doubtful && "doubtful", "aria-current": index === this.position, tabindex: -1 },
        () => this.open(spot),
        spelling(sign?.value),
        html("span", { class: "mark" }, done ? "✓" : sign?.status === "machine" && percent(sign.confidence)),
        html(
          "small",
          {},
          [siglum(spot.witness), workTitle(spot.work), spot.layer === "music" && syllable].filter(Boolean).join(" · "),
        ),
      ),
    );
    (rows[this.position] ?? rows[0])?.removeAttribute("tabindex");
    fill(byId("items"), ...rows.map((row) => html("li", {}, row)));
  }
}
