// The view of what one pass changed: both texts in one column, with what stayed the same folded away.

/** @import { Row } from "./code.js" */
/** @import { Range } from "./model" */
import { textOf } from "./code.js";
import { differences } from "./diff.js";
import { differencesButForNumbers } from "./renumbered.js";
import { wordsOf } from "./syntax.js";

/** How many unchanged lines are kept on each side of a change. */
const contextLines = 3;
/** A change of more lines is not compared word by word. */
const maxStressedLines = 400;

/**
 * @param {Row[]} before
 * @param {Row[]} after
 * @param {boolean} renumbered whether a name may have another number and still be the same
 */
export function changedRows(before, after, renumbered) {
  const trimmed = (/** @type {Row} */ row) => textOf(row).trim();
  /** @type {Row[][]} */
  const parts = [];
  let next = 0;
  const stretches = renumbered ? differencesButForNumbers(before, after) : differences(before.map(trimmed), after.map(trimmed));
  for (const [a, aEnd, b, bEnd] of stretches) {
    const [removed, added] = [before.slice(a, aEnd), after.slice(b, bEnd)];
    for (const row of removed) row.change = "removed";
    for (const row of added) row.change = "added";
    if (removed.length > 0 && added.length > 0 && removed.length + added.length <= maxStressedLines) stressWords(removed, added);
    parts.push(folded(after.slice(next, b)), removed, added);
    next = bEnd;
  }
  return parts.length === 0 ? [] : [...parts, folded(after.slice(next))].flat();
}

/** @param {Row[]} rows */
function folded(rows) {
  const hidden = rows.length - 2 * contextLines;
  if (hidden < 2) return rows;
  rows[contextLines - 1].remarks = [{ text: `${hidden} lines are the same`, kind: "fold" }];
  return rows.toSpliced(contextLines, hidden);
}

/**
 * @param {Row[]} removed
 * @param {Row[]} added
 */
function stressWords(removed, added) {
  const [before, after] = [removed, added].map((rows) =>
    rows.flatMap((row) => wordsOf(row.listing, row.start, row.end).map((word) => ({ ...word, row }))),
  );
  /** @param {(typeof before)[0]} word */
  const spelling = ({ row, start, end }) => row.listing.text.slice(start, end);
  for (const [a, aEnd, b, bEnd] of differences(before.map(spelling), after.map(spelling))) {
    for (const { row, start, end } of [...before.slice(a, aEnd), ...after.slice(b, bEnd)]) {
      row.stress ??= [`${row.change}`, /** @type {Range[]} */ ([])];
      const last = row.stress[1].at(-1);
      if (last && start - last[1] <= 1) last[1] = end;
      else row.stress[1].push([start, end]);
    }
  }
}
