// The derivation of the selected expression, drawn as a proof tree.

/** @import { Figure, ProofStep, View } from "./model" */
import { page } from "./data.js";
import { button, html } from "./dom.js";
import { pick, state } from "./state.js";

/** How many levels of subexpressions are opened, and how many premises of one step are shown. */
const [openLevels, mostPremises] = [3, 24];
let showsSideConditions = false;

/**
 * @param {Figure} figure
 * @param {ProofStep[]} steps in preorder
 * @returns {View}
 */
export function proofView({ caption }, steps) {
  /** @type {number[][]} */
  const premises = steps.map(() => []);
  for (const [i, { parent }] of steps.entries()) premises[parent]?.push(i);
  const canvas = html("div", { class: "canvas proof" });
  let root = 0;
  const outwards = button({ title: "Show the derivation around this one" }, () => choose(enclosingStep(steps, root)), "Out");
  const details = button({ title: "Show the premises that judge no part of the program" }, toggleSideConditions, "Side conditions");
  const bar = html("figcaption", { class: "worded" }, html("p", {}, caption ?? ""), details, outwards);
  const element = html("figure", {}, bar, html("div", { class: "scroll" }, canvas));

  function toggleSideConditions() {
    showsSideConditions = !showsSideConditions;
    select();
  }

  /**
   * Tells a premise that judges the program from a side condition, such as a test of two types.
   * @param {number} index
   * @returns {boolean}
   */
  function isMain(index) {
    const { hasSubject, parent } = steps[index];
    const isFirst = index === parent + 1;
    return (hasSubject && isFirst) || leadsToPart(index);
  }

  /**
   * @param {number} index
   * @returns {boolean}
   */
  function leadsToPart(index) {
    return hasOwnSubject(steps, index) || premises[index].some(leadsToPart);
  }

  /** @param {number} index */
  function choose(index) {
    const [from, to, rule] = steps[index].at;
    pick({ from, to, rule }, element);
  }

  /**
   * @param {number} index
   * @param {number} levels of subexpressions that may still be opened
   * @returns {HTMLElement}
   */
  function drawStep(index, levels) {
    const { text, at } = steps[index];
    const conclusion = button({ class: "conclusion" }, () => choose(index), text);
    if (at[2] < 0) return html("div", { class: "primitive" }, conclusion);
    const all = premises[index];
    const wanted = showsSideConditions || all.length === 1 ? all : all.filter(isMain);
    const shown = levels > 0 ? wanted.slice(0, mostPremises) : [];
    const above = shown.map((i) => drawStep(i, hasOwnSubject(steps, i) ? levels - 1 : levels));
    if (shown.length < wanted.length) above.push(html("span", { class: "aside" }, "⋮"));
    const name = html("span", { class: "name" }, page.rules[at[2]].name);
    return html("div", { class: "step" }, html("div", { class: "premises" }, ...above), name, conclusion);
  }

  function select() {
    root = selectedStep(steps);
    outwards.disabled = enclosingStep(steps, root) === root;
    details.setAttribute("aria-pressed", String(showsSideConditions));
    canvas.replaceChildren(drawStep(root, openLevels));
    canvas.parentElement?.scrollTo({ top: canvas.offsetHeight });
  }
  return { element, select };
}

/**
 * Tells whether a step judges another piece of the source than its parent does.
 * @param {ProofStep[]} steps
 * @param {number} index
 */
function hasOwnSubject(steps, index) {
  const { at, parent, hasSubject } = steps[index];
  return hasSubject && (parent < 0 || at[0] !== steps[parent].at[0] || at[1] !== steps[parent].at[1]);
}

/**
 * Gives the first step whose subject is the smallest that holds the selection.
 * @param {ProofStep[]} steps
 */
function selectedStep(steps) {
  let [best, least] = [0, Infinity];
  for (const [i, { at, hasSubject }] of steps.entries()) {
    const holds = hasSubject && state.from < state.to && at[0] <= state.from && state.to <= at[1];
    if (holds && at[1] - at[0] < least) [best, least] = [i, at[1] - at[0]];
  }
  return best;
}

/**
 * Gives the nearest step below another that judges more of the source, or else that step itself.
 * @param {ProofStep[]} steps
 * @param {number} index
 */
function enclosingStep(steps, index) {
  const size = (/** @type {number} */ i) => steps[i].at[1] - steps[i].at[0];
  for (let i = steps[index].parent; i >= 0; i = steps[i].parent) {
    if (size(i) > size(index)) return i;
  }
  return index;
}
