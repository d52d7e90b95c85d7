// A witness's pages in OpenSeadragon, with their zones.
import { address, fetchJSON, loadPages } from "./data.js";
import { all, html, one } from "./dom.js";
import { t } from "./strings.js";
import { drawZones, loadZones } from "./zones.js";

/** @import { Pages, Scan } from "./data.js" */
/** @import { Zone } from "./zones.js" */

/** @type {Promise<any> | undefined} */
let library;

/** @returns {Promise<any>} OpenSeadragon, which is no module and leaves itself in a global. */
function loadLibrary() {
  library ??= new Promise((resolve, reject) => {
    const script = html("script", { src: address("assets/openseadragon/openseadragon.min.js") });
    script.onload = () => resolve(Reflect.get(window, "OpenSeadragon"));
    script.onerror = (error) => {
      library = undefined;
      reject(error);
    };
    document.head.append(script);
  });
  return library;
}

/**
 * @param {Scan} scan
 * @returns {Promise<object>}
 */
async function tileSource(scan) {
  if (!scan.service) return { type: "image", url: address(scan.image) };
  // The stored id is for other viewers; this one must work wherever the site is put.
  return { ...(await fetchJSON(`${scan.service}/info.json`)), id: address(scan.service) };
}

export class Viewer {
  /** @type {Zone[]} */
  zones = [];
  #witness = "";
  #page = "";
  /** @type {Pages | undefined} */
  #book;
  /** @type {any} */
  #dragon;
  /** @type {SVGElement | undefined} */
  #overlay;
  /** Requests are served in order, so that a slow page cannot overtake a later one. */
  #queue = Promise.resolve();

  /**
   * @param {HTMLElement} element Holds the controls and the canvas.
   * @param {{choose: (zone: Zone, witness: string) => void, turned?: (page: string) => void}} listeners
   */
  constructor(element, listeners) {
    this.element = element;
    this.listeners = listeners;
    this.pageMenu = /** @type {HTMLSelectElement} */ (one("[data-viewer-page]", element));
    this.pageMenu.addEventListener("change", () => this.show(this.#witness, this.pageMenu.value));
    for (const button of all("[data-turn]", element)) {
      button.addEventListener("click", () => this.turn(button.dataset.turn ?? ""));
    }
    for (const button of all("[data-zoom]", element)) {
      button.addEventListener("click", () => this.#dragon?.viewport.zoomBy(Number(button.dataset.zoom)));
    }
  }

  /**
   * @param {string} witness
   * @param {string} page
   * @returns {Promise<void>} Settles when the page is open, or its failure is shown.
   */
  show(witness, page) {
    this.#queue = this.#queue.then(async () => {
      for (const notice of all(".notice", this.element)) notice.remove();
      try {
        if (witness !== this.#witness || page !== this.#page) await this.#open(witness, page);
      } catch {
        this.#page = "";
        one("header", this.element).after(html("p", { class: "notice", role: "alert" }, t("panel.failed")));
      }
    });
    return this.#queue;
  }

  /** @param {string} side "left" or "right". */
  turn(side) {
    const next = this.#beside(side);
    if (next) this.show(this.#witness, next.id);
  }

  /**
   * Lights some zones, and brings the last into view.
   * @param {(zone: Zone) => boolean} isLit
   */
  light(isLit) {
    for (const [i, zone] of this.zones.entries()) this.#overlay?.children[i]?.classList.toggle("lit", isLit(zone));
    const zone = this.zones.findLast(isLit);
    if (!zone) return;
    const { viewport } = this.#dragon;
    const [x0, y0, x1, y1] = zone.box;
    const [width, height] = [x1 - x0, y1 - y0];
    // With its neighbours, so that it never clings to the edge.
    const bounds = this.#toViewport(x0 - width, y0 - height, 3 * width, 3 * height);
    const shown = viewport.getBounds();
    if (!shown.containsPoint(bounds.getTopLeft()) || !shown.containsPoint(bounds.getBottomRight())) {
      viewport.panTo(bounds.getCenter()).applyConstraints();
    }
  }

  /**
   * @param {...number} rectangle x, y, width and height in the page's pixels.
   * @returns {any}
   */
  #toViewport(...rectangle) {
    return this.#dragon.viewport.imageToViewportRectangle(...rectangle);
  }

  /** @param {string} side */
  #isForward(side) {
    return (side === "left") === (this.#book?.direction === "rtl");
  }

  /** @param {string} side */
  #beside(side) {
    return this.#book?.pages[this.pageMenu.selectedIndex + (this.#isForward(side) ? 1 : -1)];
  }

  /**
   * @param {string} witness
   * @param {string} page
   */
  async #open(witness, page) {
    const [OpenSeadragon, book] = await Promise.all([loadLibrary(), loadPages(witness)]);
    const scan = book.pages.find(({ id }) => id === page);
    if (!scan) return;
    const [source, zones] = await Promise.all([tileSource(scan), loadZones(witness, scan)]);
    this.#dragon ??= this.#start(OpenSeadragon);
    if (book !== this.#book) this.pageMenu.replaceChildren(...book.pages.map(({ id }) => new Option(id, id)));
    [this.#witness, this.#page, this.#book, this.zones] = [witness, page, book, []];
    this.pageMenu.value = page;
    this.#labelButtons();

    this.#dragon.close();
    await new Promise((success, error) => this.#dragon.addTiledImage({ tileSource: source, success, error }));
    this.#dragon.viewport.goHome(true);
    this.zones = zones;
    this.#overlay = drawZones(scan, zones);
    this.#dragon.addOverlay(html("div", {}, this.#overlay), this.#toViewport(0, 0, scan.width, scan.height));
    this.listeners.turned?.(page);
  }

  #labelButtons() {
    for (const button of all("[data-turn]", this.element)) {
      const side = button.dataset.turn ?? "";
      button.ariaLabel = button.title = t(this.#isForward(side) ? "viewer.next" : "viewer.previous");
      button.ariaDisabled = String(!this.#beside(side));
    }
  }

  /** @param {any} OpenSeadragon */
  #start(OpenSeadragon) {
    const dragon = OpenSeadragon({
      element: one(".viewer-canvas", this.element),
      drawer: "canvas",
      showNavigationControl: false,
      gestureSettingsMouse: { clickToZoom: false, dblClickToZoom: true },
      maxZoomPixelRatio: 5,
      visibilityRatio: 1,
      // Beside a score there is little room, so the page fills it.
      homeFillsViewer: this.element.tagName !== "DIALOG",
      minZoomImageRatio: this.element.tagName === "DIALOG" ? 0.9 : 0.4,
      animationTime: matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 0.5,
    });
    Object.assign(dragon.canvas, { role: "application", ariaLabel: t("viewer.canvas") });
    dragon.addHandler("canvas-click", (/** @type {any} */ event) => {
      const { x, y } = dragon.viewport.viewerElementToImageCoordinates(event.position);
      const zone = this.zones.findLast(({ box }) => x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3]);
      if (zone && event.quick) this.listeners.choose(zone, this.#witness);
    });
    dragon.addHandler("canvas-key", (/** @type {any} */ event) => {
      const side = { ArrowLeft: "left", ArrowRight: "right" }[String(event.originalEvent.key)];
      // Turning or flipping the scan would leave the zones behind.
      if (side || /^[rf]$/i.test(event.originalEvent.key)) event.preventDefaultAction = true;
      if (side) this.turn(side);
    });
    return dragon;
  }
}
