// Syntax colours. The source is cut up by its language's own scanner, and dumps by the few patterns that they share.

/** @import { Listing } from "./data.js" */
import { tokens } from "./data.js";
import { firstWhere } from "./dom.js";

/** @typedef {{start: number, end: number, colour: string}} Word */

const stringPattern = String.raw`(?<string>"(?:[^"\\]|\\.)*")`;
const numberPattern = String.raw`(?<number>-?(?:0x[\da-f]+|\d+)(?![\w.]))`;
const restPattern = String.raw`(?<punctuation>[()[\]{},])|(?<name>[^\s()[\]{},]+)`;

/** The name of the group that matches is the colour. */
const wordPatterns = {
  tree: [stringPattern, String.raw`(?<keyword>(?<=\()[^\s()[\]]+)`, numberPattern, restPattern],
  code: [
    stringPattern,
    String.raw`(?<comment>(?<!\S)[;#](?:\s.*|$))`,
    String.raw`(?<label>(?<=^\s*)\S+:(?!\S))`,
    String.raw`(?<keyword>(?<=^\s*|= )[A-Za-z.][\w.-]*(?!\S| =))`,
    String.raw`(?<register>\$\w+|%[\w.-]+)`,
    numberPattern,
    restPattern,
  ],
  plain: [stringPattern, String.raw`(?<keyword>(?<=^\s*)%?[a-z]\S*)`, numberPattern, restPattern],
  source: [stringPattern, numberPattern, String.raw`(?<name>\w+|\S)`],
};

/**
 * Cuts part of one line into words.
 * @param {Listing} listing
 * @param {number} start
 * @param {number} end
 * @returns {Word[]}
 */
export function wordsOf(listing, start, end) {
  if (listing.syntax === "source" && tokens.length > 0) return scannedWords(listing.text, start, end);
  const pattern = new RegExp(wordPatterns[listing.syntax].join("|"), "g");
  return Array.from(listing.text.slice(start, end).matchAll(pattern), ({ 0: word, index, groups = {} }) => ({
    start: start + index,
    end: start + index + word.length,
    colour: Object.keys(groups).find((name) => groups[name] !== undefined) ?? "",
  }));
}

/**
 * What lies between two tokens, and is not blank, is a comment.
 * @param {string} text
 * @param {number} start
 * @param {number} end
 */
function scannedWords(text, start, end) {
  /** @type {Word[]} */
  const words = [];
  for (let i = firstWhere(tokens, (token) => token.end > start), at = start; at < end; i++) {
    const next = Math.min(tokens[i]?.start ?? end, end);
    if (text.slice(at, next).trim()) words.push({ start: at, end: next, colour: "comment" });
    if (next === end) break;
    at = Math.min(tokens[i].end, end);
    words.push({ start: Math.max(next, start), end: at, colour: tokens[i].colour });
  }
  return words;
}
