// The page's data. It is packed in chunks, and a chunk is unpacked only when something shows it.

/** @import { Figure, Mark, PackedListing, Page, Range, Registers } from "./model" */
import { firstWhere } from "./dom.js";

/** @type {Page} */
export let page;
/** @type {Listing} */
export let source;
/** @type {{start: number, end: number, kind: string, colour: string}[]} */
export const tokens = [];

export async function loadPage() {
  page = await unpack(chunkElements().length - 1);
  source = await loadListing(page.source);
  const { runs, kinds } = page.tokens;
  for (let i = 0, end = 0; i < runs.length; i += 3) {
    const [start, [kind, colour]] = [end + runs[i], kinds[runs[i + 2]]];
    end = start + runs[i + 1];
    tokens.push({ start, end, kind, colour });
  }
}

function chunkElements() {
  return document.querySelectorAll("script[data-chunk]");
}

/**
 * @template T
 * @param {number} chunk
 * @returns {Promise<T>}
 */
function unpack(chunk) {
  const elements = chunkElements();
  const packed = atob(elements[Number(elements[chunk].getAttribute("data-chunk"))].textContent);
  const bytes = new Uint8Array(packed.length).map((_, i) => packed.charCodeAt(i));
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate-raw"))).json();
}

/**
 * @template T
 * @param {(chunk: number) => Promise<T>} load
 * @returns {(chunk: number) => Promise<T>}
 */
function once(load) {
  /** @type {Promise<T>[]} */
  const loaded = [];
  return (chunk) => {
    loaded[chunk] ??= load(chunk);
    return loaded[chunk];
  };
}

export const loadListing = once(async (chunk) => new Listing(await unpack(chunk)));
/** @type {(chunk: number) => Promise<Figure[]>} */
export const loadFigures = once((chunk) => unpack(chunk));

/** Gives each operand that the allocator saw: where its instruction came from, and its temporary. */
export const loadOperands = once(async (chunk) => {
  const { temporaries, operands } = /** @type {Registers} */ (await unpack(chunk));
  let from = 0;
  return Array.from({ length: operands.length / 3 }, (_, i) => {
    from += operands[3 * i];
    return { from, to: from + operands[3 * i + 1], rule: -1, temporary: temporaries[operands[3 * i + 2]] };
  });
});

/** A value's text, with its lines, its marks and its functions. */
export class Listing {
  /** @param {PackedListing} packed */
  constructor({ text, syntax, marks, sections }) {
    this.text = text;
    this.syntax = syntax;
    this.sections = sections;
    /** @type {Range[]} */
    this.lines = [];
    for (let start = 0; start < text.length || start === 0; ) {
      const end = text.indexOf("\n", start);
      this.lines.push([start, end < 0 ? text.length : end]);
      start = end < 0 ? text.length + 1 : end + 1;
    }
    /** @type {Mark[]} In the order of the text, parents first. */
    this.marks = [];
    for (let i = 0, start = 0, from = 0; i < marks.length; i += 5) {
      start += marks[i];
      from += marks[i + 2];
      this.marks.push({ start, end: start + marks[i + 1], from, to: from + marks[i + 3], rule: marks[i + 4] });
    }
  }

  /** @param {number} offset */
  lineAt(offset) {
    return Math.max(0, firstWhere(this.lines, ([start]) => start > offset) - 1);
  }

  /**
   * Gives the index of the innermost mark around an offset, or -1.
   * @param {number} offset
   */
  markAt(offset) {
    let i = firstWhere(this.marks, (mark) => mark.start > offset) - 1;
    while (i >= 0 && this.marks[i].end <= offset) i--;
    return i;
  }

  /**
   * Tells whether a function starts between two offsets.
   * @param {number} from
   * @param {number} to
   */
  startsFunction(from, to) {
    return this.sections[firstWhere(this.sections, ([, start]) => start >= from)]?.[1] < to;
  }

  /**
   * Gives the functions that hold code from a piece of the source and do not lie in it themselves, as after inlining.
   * @param {number} from
   * @param {number} to
   */
  hostsOf(from, to) {
    const inside = (/** @type {number} */ start, /** @type {number} */ end) => from <= start && start < end && end <= to;
    const holding = this.sections.filter(([fn, start, end]) => {
      const [first, last] = [start, end].map((offset) => firstWhere(this.marks, (mark) => mark.start >= offset));
      const { at } = page.functions[fn];
      return !inside(at[0], at[1]) && this.marks.slice(first, last).some((mark) => inside(mark.from, mark.to));
    });
    return holding.map(([fn]) => fn);
  }

  /**
   * Gives the text that shows a function: all of it for -1 or if it has no functions, and nothing if it lacks this one.
   * @param {number} fn
   * @returns {Range | undefined}
   */
  rangeOf(fn) {
    if (fn < 0 || this.sections.length === 0) return [0, this.text.length];
    const section = this.sections.find(([index]) => index === fn);
    return section && [section[1], section[2]];
  }
}

/**
 * Gives an offset of the source as LINE:COL, where a column counts characters.
 * @param {number} offset
 */
export function positionOf(offset) {
  const line = source.lineAt(offset);
  return `${line + 1}:${[...source.text.slice(source.lines[line][0], offset)].length + 1}`;
}
