// The page around a sign, with its zones; here a zone is drawn or moved, by mouse or by keys.
import { get, sameSpot } from "./api.js";
import { byId, fill, svg } from "./dom.js";
import { outline, pageImage } from "./signs.js";

/** @import { Box, Cell, Clipping, Item, Spot } from "./api.js" */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Scan {
  canvas = /** @type {SVGSVGElement} */ (document.querySelector("#scan"));
  zones = svg("g");
  marker = svg("g");
  /** The share of the page's height that is in view. */
  reach = 0.4;
  /** @type {Clipping | null} */
  page = null;
  /** @type {Cell | undefined} */
  cell;
  /** @type {{box: Box, finish: (place?: string) => void} | undefined} */
  draft;
  centre = { x: 0, y: 0 };

  /** @param {(spot: Spot) => void} open */
  constructor(open) {
    this.open = open;
    this.canvas.addEventListener("pointerdown", (event) => this.drag(event));
    this.canvas.addEventListener("wheel", (event) => this.pan(event), { passive: false });
  }

  /** @param {Cell} cell */
  async show(cell) {
    const { scan, spot, sign } = cell;
    const same = this.cell && sameSpot(this.cell.spot, spot);
    if (!same) this.draft?.finish();
    if (scan?.image !== this.page?.image) {
      fill(this.zones);
      fill(this.canvas, scan && pageImage(scan), this.zones, this.marker);
    }
    // The page holds still while a zone is moved or deleted.
    if (scan && !(same && scan.image === this.page?.image)) {
      this.centre = { x: (scan.box[0] + scan.box[2]) / 2, y: (scan.box[1] + scan.box[3]) / 2 };
    }
    this.cell = cell;
    this.page = scan;
    this.frame();
    this.mark();
    if (!scan) return;
    /** @type {Item[] | null} */
    const items = await get("zones", { witness: spot.witness, page: scan.page });
    if (this.cell !== cell) return;
    const others = (items ?? []).filter((item) => !(sign && item.spot.place === spot.place));
    fill(this.zones, ...others.map((item) => this.zone(item)));
  }

  /** @param {Item} item */
  zone({ spot, sign, doubtful }) {
    if (!sign) return null;
    const rect = outline(sign.box, `zone ${doubtful ? "doubtful" : sign.status}`);
    rect.append(svg("title", {}, sign.value));
    rect.addEventListener("click", () => this.draft || this.open(spot));
    return rect;
  }

  mark() {
    const here = this.page && this.cell?.sign?.page && outline(this.page.box, "here");
    fill(this.marker, this.draft ? outline(this.draft.box, "draft") : here);
    this.canvas.classList.toggle("drawing", Boolean(this.draft));
    let hint = "";
    if (this.draft) hint = "Drag a new box, or move it with the arrows and size it with Shift. Enter keeps it; Esc does not.";
    else if (!this.page) hint = "This witness has no scan of this passage.";
    else if (!here) hint = "This witness has no zone here. Its nearest signs are shown.";
    fill(byId("scan-hint"), hint);
  }

  /** Keeps the centre in view, and as much of the view as possible on the page. */
  frame() {
    if (!this.page) return;
    const height = this.page.height * this.reach;
    const width = (height * this.canvas.clientWidth) / (this.canvas.clientHeight || 1);
    /** @type {(middle: number, view: number, whole: number) => number} */
    const keep = (middle, view, whole) => (view > whole ? whole / 2 : Math.min(Math.max(middle, view * 0.4), whole - view * 0.4));
    const x = keep(this.centre.x, width, this.page.width);
    const y = keep(this.centre.y, height, this.page.height);
    this.canvas.setAttribute("viewBox", [x - width / 2, y - height / 2, width, height].join(" "));
    return { x, y };
  }

  /** @param {number} factor */
  zoom(factor) {
    this.reach = Math.min(Math.max(this.reach / factor, 0.06), 1.05);
    this.frame();
  }

  /** @param {WheelEvent} event */
  pan(event) {
    event.preventDefault();
    if (event.ctrlKey) return this.zoom(Math.exp(-event.deltaY / 200));
    const from = this.frame() ?? this.centre;
    const scale = this.canvas.getScreenCTM()?.a ?? 1;
    this.centre = { x: from.x + event.deltaX / scale, y: from.y + event.deltaY / scale };
    this.frame();
  }

  /**
   * Lets the editor place a box, which starts on the sign or, for a new one, just below it.
   * @param {boolean} fresh
   * @returns {Promise<string | undefined>} the place, unless the editor thinks better of it
   */
  draw(fresh) {
    const page = this.page;
    if (!page) throw new Error("This witness has no scan of this passage.");
    this.draft?.finish();
    const [x0, y0, x1, y1] = page.box;
    const drop = fresh ? Math.min(y1 - y0, page.height - y1) : 0;
    return new Promise((resolve) => {
      /** @param {string} [place] */
      const finish = (place) => {
        this.draft = undefined;
        this.mark();
        resolve(place);
      };
      this.draft = { box: page.box, finish };
      this.reshape([x0, y0 + drop, x1, y1 + drop]);
    });
  }

  /** @param {number[]} corners */
  reshape([ax, ay, bx, by]) {
    if (!this.draft || !this.page) return;
    /** @type {(n: number, limit: number) => number} */
    const within = (n, limit) => Math.min(Math.max(Math.round(n), 0), limit);
    const { width, height } = this.page;
    const [x0, x1] = [within(Math.min(ax, bx), width), within(Math.max(ax, bx), width)];
    const [y0, y1] = [within(Math.min(ay, by), height), within(Math.max(ay, by), height)];
    if (x1 - x0 > 2 && y1 - y0 > 2) this.draft.box = [x0, y0, x1, y1];
    this.mark();
  }

  keep() {
    this.draft?.finish(`${this.page?.page}@${this.draft.box.join(",")}`);
  }

  /**
   * Takes a key while a box is being placed.
   * @param {KeyboardEvent} event
   */
  press({ key, shiftKey }) {
    if (!this.draft || !this.page) return;
    if (key === "Escape") return this.draft.finish();
    if (key === "Enter") return this.keep();
    const [dx, dy] = (ARROWS[key] ?? [0, 0]).map((sign) => sign * Math.ceil((this.page?.height ?? 0) / 400));
    const [x0, y0, x1, y1] = this.draft.box;
    this.reshape(shiftKey ? [x0, y0, x1 + dx, y1 + dy] : [x0 + dx, y0 + dy, x1 + dx, y1 + dy]);
  }

  /** @param {PointerEvent} start */
  drag(start) {
    if (!this.draft) return;
    start.preventDefault();
    /** @param {PointerEvent} event */
    const onPage = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(this.canvas.getScreenCTM()?.inverse());
    const from = onPage(start);
    const before = this.draft.box;
    this.canvas.setPointerCapture(start.pointerId);
    this.canvas.onpointermove = (event) => this.reshape([from.x, from.y, onPage(event).x, onPage(event).y]);
    this.canvas.onlostpointercapture = () => {
      this.canvas.onpointermove = null;
      if (this.draft?.box !== before) this.keep();
    };
  }
}
