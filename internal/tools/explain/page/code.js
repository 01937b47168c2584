// Lines of code with colours and the selection. They are put on the page a sheet at a time, as they come into sight.
//
// The selection is painted with highlights, which leave the elements alone, so the browser's own selection and copying go on working.

/** @import { Listing } from "./data.js" */
/** @import { Range as Span, View } from "./model" */
import { source } from "./data.js";
import { bringIntoSight, firstWhere, html, hueOf } from "./dom.js";
import { linkedTo, pick, state } from "./state.js";
import { wordsOf } from "./syntax.js";

/**
 * @typedef {object} Row part of a line of a listing
 * @property {Listing} listing
 * @property {number} pass whose listing it is, or -1 for the source
 * @property {number} start
 * @property {number} end
 * @property {"removed" | "added"} [change]
 * @property {[highlight: string, spans: Span[]]} [stress] what is always highlighted
 * @property {{text: string, kind: string}[]} [remarks] shown below it
 */

const rowsPerSheet = 100;
/** So many rows are all put on the page at once, where the browser's search finds them. */
const eagerRows = 2000;
/** A longer line is cut off here. */
const maxRowLength = 5000;
/** How much of the source is quoted beside an instruction. */
const maxQuote = 80;
/** In characters: the style sheet's tab-size, and the most indentation that a wrapped line keeps. */
const [tabWidth, maxHang] = [4, 24];

/**
 * Gives a row for each line that a part of a listing touches.
 * @param {Listing} listing
 * @param {number} pass
 * @param {Span} part
 * @returns {Row[]}
 */
export function rowsOf(listing, pass, [start, end]) {
  const lines = listing.lines.slice(listing.lineAt(start), listing.lineAt(Math.max(start, end - 1)) + 1);
  return lines.map(([start, end]) => ({ listing, pass, start, end: Math.min(end, start + maxRowLength) }));
}

/** @param {Row} row */
export function textOf({ listing, start, end }) {
  return listing.text.slice(start, end);
}

/** @param {Row} row */
function indentOf(row) {
  return Math.max(0, textOf(row).search(/\S/));
}

/**
 * Drops the indentation that all the rows share.
 * @param {Row[]} rows
 */
export function outdented(rows) {
  const shared = rows.reduce((least, row) => (row.start < row.end ? Math.min(least, indentOf(row)) : least), Infinity);
  return rows.map((row) => ({ ...row, start: Math.min(row.start + shared, row.end) }));
}

/**
 * Gives the parts of a listing that show the selection, in order and apart, and the highlight for them.
 * @param {Listing} listing
 * @returns {[highlight: string, spans: Span[]]}
 */
export function selectedIn(listing) {
  if (listing === source) return ["picked", state.from < state.to ? [[state.from, state.to]] : []];
  const { linked, exact } = linkedTo(listing.marks);
  /** @type {Span[]} */
  const spans = [];
  for (const { start, end } of linked) {
    // What only contains the selection may be a whole function, so its first line stands for it.
    const shown = exact ? end : Math.min(end, listing.lines[listing.lineAt(start)][1]);
    if (start >= (spans.at(-1)?.[1] ?? 0)) spans.push([start, shown]);
  }
  return [exact ? "linked" : "around", spans];
}

/** @implements {View} */
export class CodeView {
  /** @type {(HTMLElement | undefined)[]} By row, once its sheet is filled. */
  #elements = [];
  /** @type {[Highlight, Range][]} */
  #painted = [];
  /** @type {Map<Listing, [string, Span[]]>} */
  #selected = new Map();
  /** The row that the keys move from. */
  #cursor = -1;
  /** Whether the view has yet to be shown. */
  #fresh = true;
  #rows;
  #sheets;
  #observer;

  /** @param {Row[]} rows */
  constructor(rows) {
    this.#rows = rows;
    this.#sheets = Array.from({ length: Math.ceil(rows.length / rowsPerSheet) }, () => html("div", { class: "sheet" }));
    this.element = html("div", { class: "listing" }, ...this.#sheets);
    const last = rows.at(-1);
    this.element.style.setProperty("--digits", String(String(last?.listing.lines.length ?? 0).length));
    this.element.style.setProperty("--rows-per-sheet", String(rowsPerSheet));
    this.element.addEventListener("click", (event) => this.#click(event));
    this.#observer = new IntersectionObserver((entries) => {
      const arrived = entries.filter((entry) => entry.isIntersecting);
      for (const { target } of arrived) this.#fill(this.#sheets.indexOf(/** @type {HTMLDivElement} */ (target)));
      if (arrived.length > 0) this.#paint();
    });
    for (const [i, sheet] of this.#sheets.entries()) {
      if (i === 0 || rows.length <= eagerRows) this.#fill(i);
      else this.#observer.observe(sheet);
    }
  }

  /** @param {boolean} reveal */
  select(reveal) {
    this.#selected.clear();
    const shows = (/** @type {Row | undefined} */ row) => row && this.#spansIn(row).length > 0;
    const picked = this.#rows.findIndex((row) => this.#pickedIn(row).length > 0);
    if (picked >= 0) this.#cursor = picked;
    else if (!shows(this.#rows[this.#cursor])) this.#cursor = this.#rows.findIndex(shows);
    if (reveal) this.reveal(this.#cursor < 0 && this.#fresh ? this.#firstOfProgram() : this.#cursor);
    this.#fresh = false;
    this.#paint();
  }

  /** Gives the first row that came from the source, as assembly may open with pages of start-up code. */
  #firstOfProgram() {
    return this.#rows.findIndex(({ listing, end }) => listing.marks[0]?.start < end);
  }

  /** @param {number} index of a row, or -1 */
  reveal(index) {
    const sheet = Math.floor(index / rowsPerSheet);
    for (const near of index < 0 ? [] : [sheet - 1, sheet, sheet + 1]) this.#fill(near);
    const element = this.#elements[index];
    if (element) bringIntoSight(element);
  }

  /**
   * Selects the first thing that starts on the next row that has one.
   * @param {number} step
   */
  move(step) {
    for (let i = this.#cursor + step; i >= 0 && i < this.#rows.length; i += step) {
      const { listing, pass, start, end } = this.#rows[i];
      const mark = firstWhere(listing.marks, (mark) => mark.start >= start);
      if (listing.marks[mark]?.start < end) {
        this.#cursor = i;
        pick(listing.marks[mark], undefined, pass < 0 ? {} : { markPass: pass, mark });
        return;
      }
    }
  }

  dispose() {
    this.#observer.disconnect();
    this.#erase();
  }

  /** @param {number} sheet */
  #fill(sheet) {
    const first = sheet * rowsPerSheet;
    if (!this.#sheets[sheet] || this.#elements[first]) return;
    for (const [i, row] of this.#rows.slice(first, first + rowsPerSheet).entries()) {
      const element = drawRow(row, first + i);
      annotate(element, row, this.#rows[first + i - 1]);
      this.#elements[first + i] = element;
      this.#sheets[sheet].append(element);
      for (const { text, kind } of row.remarks ?? []) this.#sheets[sheet].append(html("p", { class: `remark ${kind}` }, text));
    }
  }

  /** @param {Listing} listing */
  #selectedIn(listing) {
    const selected = this.#selected.get(listing) ?? selectedIn(listing);
    this.#selected.set(listing, selected);
    return selected;
  }

  /** @param {Row} row */
  #spansIn(row) {
    const [, spans] = this.#selectedIn(row.listing);
    const first = firstWhere(spans, ([, end]) => end > row.start);
    return spans.slice(
      first,
      Math.max(
        first,
        firstWhere(spans, ([start]) => start >= row.end),
      ),
    );
  }

  /**
   * @param {Row} row
   * @returns {Span[]}
   */
  #pickedIn(row) {
    const mark = row.pass === state.markPass ? row.listing.marks[state.mark] : undefined;
    return mark && row.start <= mark.start && mark.start < row.end ? [[mark.start, mark.end]] : [];
  }

  #erase() {
    for (const [highlight, range] of this.#painted.splice(0)) highlight.delete(range);
  }

  #paint() {
    this.#erase();
    this.#elements.forEach((element, i) => {
      if (!element) return;
      const row = this.#rows[i];
      const [spans, picked] = [this.#spansIn(row), this.#pickedIn(row)];
      const [highlight] = this.#selectedIn(row.listing);
      element.classList.toggle("linked", spans.length > 0 && highlight !== "around");
      element.classList.toggle("around", spans.length > 0 && highlight === "around");
      element.classList.toggle("picked", picked.length > 0);
      if (row.stress) this.#highlight(element, row, ...row.stress);
      this.#highlight(element, row, highlight, spans);
      this.#highlight(element, row, "picked", picked);
    });
  }

  /**
   * @param {HTMLElement} element
   * @param {Row} row
   * @param {string} name
   * @param {Span[]} spans
   */
  #highlight(element, row, name, spans) {
    if (spans.length === 0 || !CSS.highlights) return; // an older browser still has the marks in the margin
    const highlight = CSS.highlights.get(name) ?? new Highlight();
    CSS.highlights.set(name, highlight);
    for (const [start, end] of spans) {
      const range = new Range();
      range.setStart(...pointIn(element, Math.max(start - row.start, indentOf(row))));
      range.setEnd(...pointIn(element, Math.min(end, row.end) - row.start));
      highlight.add(range);
      this.#painted.push([highlight, range]);
    }
  }

  /**
   * Gives the row that holds a point of the page, and the point's offset in the listing.
   * @param {Node} node
   * @param {number} offset
   */
  #locate(node, offset) {
    const element = (node instanceof Element ? node : node.parentElement)?.closest(".row");
    if (!element || !this.element.contains(element)) return undefined;
    const [index, before] = [Number(element.getAttribute("data-row")), new Range()];
    before.setStart(element, 0);
    before.setEnd(node, offset);
    return { index, row: this.#rows[index], offset: this.#rows[index].start + before.toString().length };
  }

  /** @param {MouseEvent} event */
  #click({ target }) {
    const dragged = getSelection();
    if (dragged && !dragged.isCollapsed) {
      this.#drag(dragged.getRangeAt(0));
      return;
    }
    const point = target instanceof Node && this.#locate(target, 0);
    if (!point) return;
    const { listing, pass, start } = point.row;
    const mark = listing.markAt(Math.max(point.offset, start + indentOf(point.row)));
    this.#cursor = point.index;
    pick(listing.marks[mark] ?? { from: 0, to: 0, rule: -1 }, this.element, pass < 0 ? {} : { markPass: pass, mark });
  }

  /**
   * Dragging over the source selects just that text. Elsewhere it is only for copying.
   * @param {Range} range
   */
  #drag(range) {
    const from = this.#locate(range.startContainer, range.startOffset);
    const to = this.#locate(range.endContainer, range.endOffset);
    if (from && to && from.row.listing === source) pick({ from: from.offset, to: to.offset, rule: -1 }, this.element);
  }
}

/**
 * @param {Row} row
 * @param {number} index
 */
function drawRow(row, index) {
  const { listing, start, end, change = "" } = row;
  const line = listing.lineAt(start);
  const element = html("div", { class: `row ${change}`, "data-row": index, "data-line": line + 1 });
  // Tab stops count from where a wrapped line goes on, so that must be at one of them.
  const depth = listing.text.slice(start, start + indentOf(row)).replaceAll("\t", " ".repeat(tabWidth)).length;
  const [hang, stop] = [Math.min(depth, maxHang) + 3, textOf(row).includes("\t") ? tabWidth : 1];
  element.style.setProperty("--hang", `${Math.ceil(hang / stop) * stop}ch`);
  let at = start;
  for (const word of wordsOf(listing, start, end)) {
    element.append(listing.text.slice(at, word.start), html("span", { class: word.colour }, listing.text.slice(word.start, word.end)));
    at = word.end;
  }
  element.append(listing.text.slice(at, end));
  if (end < listing.lines[line][1]) element.append(html("span", { class: "aside" }, " … the rest of this line is not shown"));
  return element;
}

/**
 * Gives a row the colour of its line of the source, and says which that is unless the row above has said so.
 * @param {HTMLElement} element
 * @param {Row} row
 * @param {Row | undefined} above
 */
function annotate(element, row, above) {
  const [mark, last] = [originOf(row), above && originOf(above)];
  if (!mark) return;
  const line = source.lineAt(mark.from);
  element.classList.add("placed", row.listing.syntax, hueOf(line));
  if (row.listing === source) return;
  element.dataset.place = last && source.lineAt(last.from) === line ? "" : String(line + 1);
  const excerpt = source.text.slice(mark.from, Math.min(mark.to, source.lines[line][1], mark.from + maxQuote));
  element.dataset.quote = last?.from === mark.from && last.to === mark.to ? "" : `${String(line + 1).padEnd(3)} ${excerpt}`;
}

/**
 * Gives the mark with which a row starts, if that has a place in the source.
 * @param {Row} row
 */
export function originOf({ listing, start, end }) {
  const mark = listing.marks[firstWhere(listing.marks, (mark) => mark.start >= start)];
  return mark?.start < end && mark.from < mark.to ? mark : undefined;
}

/**
 * Finds the point so many characters into an element.
 * @param {HTMLElement} element
 * @param {number} offset
 * @returns {[Node, number]}
 */
function pointIn(element, offset) {
  const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  let left = offset;
  for (let node = texts.nextNode(); node instanceof Text; node = texts.nextNode()) {
    if (left <= node.length) return [node, left];
    left -= node.length;
  }
  return [element, element.childNodes.length];
}
