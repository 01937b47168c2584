// Differences between two listings whose names are numbered afresh, where one line less would change every line below it.
//
// Lines are aligned without their numbers. An aligned pair then counts as the same only if its names
// agree with one renaming for the whole function, so a use of another value still shows as a change.

/** @import { Row } from "./code.js" */
/** @import { Stretch } from "./diff.js" */
import { originOf, textOf } from "./code.js";
import { differences } from "./diff.js";

/** A numbered name. Strings are matched first, so that none is found inside one. */
const numberedName = /"(?:[^"\\]|\\.)*"|([^\s()[\]]+)\.\d+(?![^\s()[\]])/g;

/**
 * @param {Row[]} before
 * @param {Row[]} after
 */
export function differencesButForNumbers(before, after) {
  const [old, current] = [before, after].map((rows) => rows.map(lineOf));
  return compareRenamed(old, current);
}

/**
 * @typedef {object} Line
 * @property {string} text
 * @property {number} [place] in the source, which tells apart lines that look alike
 * @property {boolean} [startsFunction]
 */

/**
 * @param {Row} row
 * @returns {Line}
 */
function lineOf(row) {
  return { text: textOf(row), place: originOf(row)?.from, startsFunction: row.listing.startsFunction(row.start, row.end) };
}

/**
 * @param {Line[]} before
 * @param {Line[]} after
 */
export function compareRenamed(before, after) {
  /** @type {Stretch[]} */
  const found = [];
  /** @param {Stretch} stretch */
  function add(stretch) {
    const last = found.at(-1);
    if (last && last[1] === stretch[0] && last[3] === stretch[2]) [last[1], last[3]] = [stretch[1], stretch[3]];
    else if (stretch[0] < stretch[1] || stretch[2] < stretch[3]) found.push(stretch);
  }
  let [a, b, renaming] = [0, 0, new Renaming()];
  /** @type {Stretch} */
  const end = [before.length, before.length, after.length, after.length];
  for (const stretch of [...unaligned(before, after), end]) {
    for (; a < stretch[0]; a++, b++) {
      if (after[b].startsFunction) renaming = new Renaming();
      if (!renaming.admits(before[a].text, after[b].text)) add([a, a + 1, b, b + 1]);
    }
    if (after.slice(b, stretch[3]).some((line) => line.startsFunction)) renaming = new Renaming();
    add(stretch);
    [a, b] = [stretch[1], stretch[3]];
  }
  return found;
}

/**
 * Aligns the lines that came from the same place first, and then what is left between them.
 * @param {Line[]} before
 * @param {Line[]} after
 * @returns {Stretch[]}
 */
function unaligned(before, after) {
  const bare = (/** @type {Line} */ { text }) => text.replace(numberedName, (all, name) => name ?? all).replace(/^\s+|[\s)\]]+$/g, "");
  const placed = (/** @type {Line} */ line) => `${line.place} ${bare(line)}`;
  return differences(before.map(placed), after.map(placed)).flatMap(([a, aEnd, b, bEnd]) =>
    differences(before.slice(a, aEnd).map(bare), after.slice(b, bEnd).map(bare)).map(
      (inner) => /** @type {Stretch} */ ([a + inner[0], a + inner[1], b + inner[2], b + inner[3]]),
    ),
  );
}

/** Pairs old names with new ones, one to one. */
class Renaming {
  /** @type {Map<string, string>} */
  #forward = new Map();
  /** @type {Map<string, string>} */
  #backward = new Map();

  /**
   * Tells whether two lines agree with the pairs so far, and pairs the names that are new.
   * @param {string} before
   * @param {string} after
   */
  admits(before, after) {
    const [olds, news] = [before, after].map((text) => text.match(numberedName) ?? []);
    let agrees = olds.length === news.length;
    for (const [i, old] of agrees ? olds.entries() : []) {
      if (!this.#forward.has(old) && !this.#backward.has(news[i])) {
        this.#forward.set(old, news[i]);
        this.#backward.set(news[i], old);
      }
      agrees &&= this.#forward.get(old) === news[i];
    }
    return agrees;
  }
}
