// What all pictures share: a caption, zooming, and parts that are linked to the source.

/** @import { Origin, Provenance, View } from "./model" */
import { bringIntoSight, button, centre, html } from "./dom.js";
import { linkedTo, pick } from "./state.js";

/** Pictures are laid out for text of this size, and then scaled with the page's. */
export const pictureFontSize = 12;
/** The width of a character at that size. */
export const characterWidth = 7.3;
/** How far a picture is scaled to open whole. One that would have to be smaller opens at its entry, at least readable. */
const [leastFit, readable, mostFit] = [0.65, 0.8, 1.5];
export const zoomStep = 1.25;

/** @implements {View} */
export class Picture {
  /** @type {(Provenance & {element: Element})[]} */
  #parts = [];
  #cursor = -1;
  #scale = 1;
  /** The width of the pane when the picture was last fitted to it. */
  #fittedTo = 0;
  #figure;
  /** @type {Element | undefined} Where reading starts: the entry block, the start state or the root. */
  entry;

  /**
   * @param {string} figure its name, which a click on it must keep
   * @param {string} caption
   */
  constructor(figure, caption) {
    this.#figure = figure;
    this.caption = html("p", {}, caption);
    this.canvas = html("div", { class: "canvas" });
    this.bar = html("figcaption", {}, this.caption);
    this.element = html("figure", {}, this.bar, html("div", { class: "scroll" }, this.canvas));
  }

  /**
   * Sizes a drawing so that it grows with the page's text and the zoom.
   * @param {SVGSVGElement} drawing
   * @param {number} width
   * @param {number} height
   */
  sized(drawing, width, height) {
    drawing.style.width = `${width / pictureFontSize}em`;
    drawing.style.height = `${height / pictureFontSize}em`;
    if (this.bar.childElementCount === 1) {
      this.bar.append(
        button({ class: "fit", title: "Show all of it (0)" }, () => this.showWhole(), "Fit"),
        button({ "aria-label": "Zoom out", title: "Zoom out (-)" }, () => this.zoom(1 / zoomStep), "−"),
        button({ "aria-label": "Zoom in", title: "Zoom in (+)" }, () => this.zoom(zoomStep), "+"),
      );
    }
    return drawing;
  }

  /**
   * Makes a part of the picture stand for a piece of the source.
   * @param {Element} element
   * @param {Origin} origin
   */
  link(element, [from, to, rule]) {
    if (from === to && rule < 0) return;
    const index = this.#parts.push({ element, from, to, rule }) - 1;
    element.classList.add("part");
    element.addEventListener("click", () => this.#pick(index, this.element));
  }

  /**
   * @param {number} index
   * @param {Element} [origin]
   */
  #pick(index, origin) {
    this.#cursor = index;
    pick(this.#parts[index], origin, { figure: this.#figure });
  }

  /** @param {number} step */
  move(step) {
    if (this.#parts[this.#cursor + step]) this.#pick(this.#cursor + step);
  }

  /** @param {boolean} reveal */
  select(reveal) {
    if (this.#fittedTo !== this.element.offsetWidth) this.#fit();
    const { linked, exact } = linkedTo(this.#parts);
    for (const { element } of this.#parts) element.classList.remove("linked", "around");
    for (const { element } of linked) element.classList.add(exact ? "linked" : "around");
    if (linked.length > 0 && !linked.includes(this.#parts[this.#cursor])) this.#cursor = this.#parts.indexOf(linked[0]);
    if (reveal && linked.length > 0) bringIntoSight(this.#parts[this.#cursor].element);
  }

  #fit() {
    this.#fittedTo = this.element.offsetWidth;
    const room = this.#room();
    if (!room) return;
    const whole = Math.min(room.across, room.down);
    // A picture that is far too tall scrolls anyway, and may as well be easy to read.
    const scrolling = Math.max(Math.min(room.across, 1), readable);
    this.zoom((whole >= leastFit ? Math.min(whole, mostFit) : scrolling) / this.#scale);
    if (this.entry) centre(this.entry);
  }

  showWhole() {
    const room = this.#room();
    if (room) this.zoom(Math.min(room.across, room.down, mostFit) / this.#scale);
  }

  /** Gives the scales at which a drawing would fill the pane's width, and its height. */
  #room() {
    const frame = this.canvas.parentElement;
    if (!frame || !this.canvas.querySelector(":scope > svg")) return undefined;
    const scale = 0.98 * this.#scale;
    return { across: (scale * frame.clientWidth) / this.canvas.offsetWidth, down: (scale * frame.clientHeight) / this.canvas.offsetHeight };
  }

  /** @param {number} factor */
  zoom(factor) {
    this.#scale *= factor;
    this.canvas.style.fontSize = `${this.#scale}em`;
  }
}
