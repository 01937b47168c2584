// Shows the facts of a dataflow analysis: step by step, or round by round.

/** @import { Facts, FactsBlock, FactsRound } from "./model" */
/** @import { Picture } from "./picture.js" */
import { html } from "./dom.js";

/**
 * @param {Picture} picture
 * @param {Facts} facts
 */
export function drawFacts(picture, { blocks, rounds }) {
  const parts = blocks ? blocks.map((block) => factsOfSteps(picture, block)) : factsOfRounds(rounds ?? []);
  picture.canvas.append(html("table", { class: "facts" }, ...parts));
}

/**
 * @param {Picture} picture
 * @param {FactsBlock} block
 */
function factsOfSteps(picture, block) {
  const heading = html("tr", {}, html("th", { colspan: 2, scope: "rowgroup" }, `${block.label}:`), factsCell(block.in, block.in));
  const body = html("tbody", {}, heading);
  let before = block.in;
  for (const { number, text, out, at } of block.steps) {
    const row = html("tr", {}, html("td", { class: "step-number" }, `${number}`), html("td", {}, text), factsCell(out, before));
    picture.link(row, at);
    body.append(row);
    before = out;
  }
  return body;
}

/** @param {FactsRound[]} rounds */
function factsOfRounds(rounds) {
  return rounds.map((round, r) => {
    const heads = [`Round ${r + 1}`, "in", "out"].map((name) => html("th", { scope: "col" }, name));
    const rows = round.map((block, b) => {
      const before = rounds[r - 1]?.[b] ?? block;
      return html("tr", {}, html("td", {}, block.label), factsCell(block.in, before.in), factsCell(block.out, before.out));
    });
    return html("tbody", {}, html("tr", {}, ...heads), ...rows);
  });
}

/**
 * Marks the facts that have come, and strikes out those that have gone. In a map, x=2 takes the place of x=1.
 * @param {string[]} facts
 * @param {string[]} before
 */
function factsCell(facts, before) {
  const nameOf = (/** @type {string} */ fact) => fact.replace(/=[\w-]+$/, "");
  const [old, names] = [new Set(before), new Set(facts.map(nameOf))];
  const present = facts.map((fact) => html(old.has(fact) ? "span" : "ins", {}, fact));
  const gone = before.filter((fact) => !names.has(nameOf(fact))).map((fact) => html("del", {}, fact));
  const shown = [...(present.length > 0 ? present : ["∅"]), ...gone];
  return html("td", { class: "set" }, ...shown.flatMap((fact) => [fact, " "]));
}
