// Differences between two lists of strings: lines, or the words of the lines that differ.
//
// Small stretches are aligned exactly, by their longest common subsequence. That takes quadratic
// time, so a large one is first split at the items that occur once on each side, as patience diff does.

import { firstWhere } from "./dom.js";

/** @typedef {[before: number, after: number]} Pair */
/** @typedef {[start: number, end: number, otherStart: number, otherEnd: number]} Stretch */

/** The most cells of one exact alignment. */
const maxAlignment = 1_000_000;

/**
 * Gives the stretches in which two lists differ, in order.
 * @param {string[]} before
 * @param {string[]} after
 */
export function differences(before, after) {
  /** @type {Stretch[]} */
  const found = [];
  /** @param {Stretch} stretch */
  function compare([a, aEnd, b, bEnd]) {
    while (a < aEnd && b < bEnd && before[a] === after[b]) [a, b] = [a + 1, b + 1];
    while (a < aEnd && b < bEnd && before[aEnd - 1] === after[bEnd - 1]) [aEnd, bEnd] = [aEnd - 1, bEnd - 1];
    if (a === aEnd && b === bEnd) return;
    const align = (aEnd - a) * (bEnd - b) <= maxAlignment ? commonSubsequence : uniqueAnchors;
    const pairs = align(before.slice(a, aEnd), after.slice(b, bEnd));
    if (pairs.length === 0) {
      found.push([a, aEnd, b, bEnd]);
      return;
    }
    let [x, y] = [a, b];
    for (const [i, j] of [...pairs, [aEnd - a, bEnd - b]]) {
      compare([x, a + i, y, b + j]);
      [x, y] = [a + i + 1, b + j + 1];
    }
  }
  compare([0, before.length, 0, after.length]);
  return found;
}

/**
 * @param {string[]} before
 * @param {string[]} after
 */
function commonSubsequence(before, after) {
  const width = after.length + 1;
  const longest = new Uint16Array((before.length + 1) * width); // of the two suffixes
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1, cell = i * width + j; j >= 0; j--, cell--) {
      const skipping = Math.max(longest[cell + 1], longest[cell + width]);
      longest[cell] = before[i] === after[j] ? longest[cell + width + 1] + 1 : skipping;
    }
  }
  /** @type {Pair[]} */
  const pairs = [];
  for (let i = 0, j = 0; i < before.length && j < after.length; ) {
    if (before[i] === after[j]) pairs.push([i++, j++]);
    else if (longest[(i + 1) * width + j] >= longest[i * width + j + 1]) i++;
    else j++;
  }
  return pairs;
}

/**
 * Gives the longest run, in order on both sides, of the items that occur once on each.
 * @param {string[]} before
 * @param {string[]} after
 */
function uniqueAnchors(before, after) {
  const others = soleIndexes(after);
  /** @typedef {{pair: Pair, previous?: Run}} Run */
  /** @type {Run[]} For each length, the run that ends earliest. */
  const runs = [];
  for (const [item, i] of soleIndexes(before)) {
    const j = others.get(item) ?? -1;
    if (i < 0 || j < 0) continue;
    const length = firstWhere(runs, (run) => run.pair[1] > j);
    runs[length] = { pair: [i, j], previous: runs[length - 1] };
  }
  /** @type {Pair[]} */
  const pairs = [];
  for (let run = runs.at(-1); run; run = run.previous) pairs.push(run.pair);
  return pairs.reverse();
}

/**
 * Maps each item to its index, or to -1 if it has several.
 * @param {string[]} items
 */
function soleIndexes(items) {
  /** @type {Map<string, number>} */
  const indexes = new Map();
  for (const [i, item] of items.entries()) indexes.set(item, indexes.has(item) ? -1 : i);
  return indexes;
}
