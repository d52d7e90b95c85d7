// Holds the spot in view, and keeps the parts of the screen in step with it and with the files.
import { get, write } from "./api.js";
import { byId, fill, html, messageOf } from "./dom.js";
import { loadEdition } from "./edition.js";
import { Engraving } from "./engraving.js";
import { choices, showLemma, showReading, showSimilar, showWitnesses } from "./evidence.js";
import { Queue } from "./queue.js";
import { Scan } from "./scan.js";

/** @import { Change, Detail, Item, Outcome, Spot } from "./api.js" */

/** @param {unknown} error */
export function complain(error) {
  fill(byId("status"), html("strong", {}, messageOf(error)));
}

/**
 * @param {string} verb
 * @param {Outcome} outcome
 */
function report(verb, { file, line }) {
  fill(byId("status"), `${verb} ${file}: `, html("code", {}, line));
}

export class Desk {
  /** @param {Spot} spot */
  go = (spot) => this.open(spot).catch(complain);
  queue = new Queue(this.go);
  scan = new Scan(this.go);
  engraving = new Engraving(this.go);
  /** @type {Detail | undefined} */
  detail;
  /** @type {Spot | undefined} */
  wanted;
  /** While the next sign is on its way, a key must not act on one that nobody has seen. */
  moving = false;

  get cell() {
    return this.detail?.cells[this.detail.here];
  }

  /**
   * @param {Spot} spot
   * @param {boolean} again whether it is in view already
   */
  async open(spot, again = false) {
    this.wanted = spot;
    this.moving ||= !again;
    /** @type {Detail} */
    const detail = await get("spot", spot).finally(() => {
      if (this.wanted === spot) this.moving = false;
    });
    if (this.wanted !== spot) return;
    const cell = detail.cells[detail.here];
    this.detail = detail;
    this.wanted = cell.spot;
    byId("empty").hidden = true;
    byId("desk").hidden = false;
    history.replaceState(null, "", `?${new URLSearchParams(this.queue.filter)}#${new URLSearchParams(cell.spot)}`);
    showReading(detail, (index) => this.pick(index).catch(complain));
    showWitnesses(detail, this.go);
    showLemma(detail);
    this.queue.follow(cell);
    Promise.all([this.scan.show(cell), this.engraving.show(cell.spot), showSimilar(cell, this.go)]).catch(complain);
  }

  /** Starts on the list anew. */
  async start() {
    await this.queue.load();
    const first = this.queue.items[0];
    if (first) return this.open(first.spot);
    this.detail = this.wanted = undefined;
    byId("desk").hidden = true;
    byId("empty").hidden = false;
    fill(byId("empty"), "There is nothing to review in this list. Choose another above it.");
  }

  /** Shows the files as they now are. */
  async refresh() {
    await loadEdition();
    this.queue.offerFilters(this.queue.filter);
    if (!this.wanted) return this.start();
    return this.open({ ...this.wanted }, true).catch(() => this.start());
  }

  /**
   * Writes a change to a sign, and stays with it.
   * @param {Omit<Change, "spot" | "seen">} change
   * @param {Item | undefined} item the sign, if not the one in view
   */
  async change(change, item = this.cell) {
    if (!item) return;
    const own = item === this.cell;
    const outcome = await this.send(change, item);
    await loadEdition();
    await this.open(own ? outcome.spot : { ...(this.wanted ?? outcome.spot) });
  }

  /**
   * @param {Omit<Change, "spot" | "seen">} change
   * @param {Item} item
   */
  async send(change, { spot, sign }) {
    const outcome = await write("change", { ...change, spot, seen: sign?.value ?? "" });
    const decided = ["choose", "emend", "note"].includes(change.action);
    this.engraving.edited = decided;
    if (decided ? this.queue.filter.list === "variants" : ["read", "delete"].includes(change.action)) this.queue.tick(spot, true);
    report("Added to", outcome);
    return outcome;
  }

  /**
   * Records one of the choices, and goes on without waiting for the file.
   * @param {number} index
   */
  async pick(index) {
    const { detail, cell } = this;
    const choice = detail && choices(detail)[index];
    if (!choice || !cell || this.moving) return;
    const needed = index > 0 || cell.sign?.status !== "checked";
    const saved = needed && this.send({ action: "read", value: choice.value, onward: true }, cell);
    const [written] = await Promise.allSettled([saved, this.advance(detail)]);
    if (written.status === "rejected") {
      complain(written.reason);
      return this.open(cell.spot);
    }
    this.queue.tick(cell.spot, true, choice.value);
  }

  /**
   * Goes to what is still to do in the list or, from a sign outside it, to the next of the piece.
   * @param {Detail} detail
   */
  async advance({ cells, here, next }) {
    const { spot } = cells[here];
    this.moving = true;
    const onward = this.queue.indexOf(spot) < 0 ? next : await this.queue.step(1, true).catch(complain);
    await this.go(onward ?? spot);
  }

  async undo() {
    const outcome = await write("undo");
    report("Taken out of", outcome);
    this.queue.tick(outcome.spot, false);
    await loadEdition();
    await this.open(outcome.spot);
  }
}
