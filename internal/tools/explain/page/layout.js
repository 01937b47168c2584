// Tidy trees, after Reingold and Tilford: each subtree is pushed up against the ones before it as far
// as its outline allows, and a parent stands over the middle of its children.

import { svg } from "./dom.js";
import { characterWidth } from "./picture.js";

/** @typedef {{label: string, parent: number}} TreeNode in a list in preorder, whose root has the parent -1 */
/** @typedef {{x: number, y: number, width: number}} Box with its centre at x and y */

export const nodeHeight = 20;
const nodePadding = 6;

/**
 * @param {TreeNode[]} nodes
 * @param {{sideways: boolean, gap: number}} style sideways puts the root at the left; gap is between neighbours
 * @returns {{boxes: Box[], width: number, height: number}}
 */
export function layOutTree(nodes, { sideways, gap }) {
  const widths = nodes.map(({ label }) => [...label].length * characterWidth + 2 * nodePadding);
  const across = spread(nodes, (i) => (sideways ? nodeHeight : widths[i]) + gap);
  const depths = nodes.map(() => 0);
  /** @type {number[]} */
  const thickness = [];
  for (const [i, { parent }] of nodes.entries()) {
    depths[i] = parent < 0 ? 0 : depths[parent] + 1;
    thickness[depths[i]] = Math.max(thickness[depths[i]] ?? 0, sideways ? widths[i] : nodeHeight);
  }
  const levels = [gap];
  for (const size of thickness) levels.push(levels[levels.length - 1] + size + Math.max(nodeHeight, gap + 4));
  const boxes = widths.map((width, i) =>
    sideways ? { x: levels[depths[i]] + width / 2, y: across[i], width } : { x: across[i], y: levels[depths[i]] + nodeHeight / 2, width },
  );
  return {
    boxes,
    width: boxes.reduce((most, box) => Math.max(most, box.x + box.width / 2), 0) + gap,
    height: boxes.reduce((most, box) => Math.max(most, box.y + nodeHeight / 2), 0) + gap,
  };
}

/**
 * Gives each node's centre along its level.
 * @param {TreeNode[]} nodes
 * @param {(node: number) => number} breadthOf
 */
function spread(nodes, breadthOf) {
  /** @type {number[][]} */
  const kids = nodes.map(() => []);
  for (const [i, { parent }] of nodes.entries()) kids[parent]?.push(i);
  const centres = nodes.map(() => 0); // at first, from the parent's
  /** @type {[low: number, high: number][][]} A subtree's extent on each level, from its root's centre. */
  const outlines = [];
  for (let i = nodes.length - 1; i >= 0; i--) {
    /** @type {[low: number, high: number][]} */
    const below = [];
    for (const kid of kids[i]) {
      const outline = outlines[kid];
      const clearances = outline.slice(0, below.length).map(([low], level) => below[level][1] - low);
      centres[kid] = clearances.reduce((most, clearance) => Math.max(most, clearance), 0);
      for (const [level, [low, high]] of outline.entries()) below[level] = [below[level]?.[0] ?? low + centres[kid], high + centres[kid]];
      outlines[kid] = [];
    }
    const middle = (centres[kids[i].at(-1) ?? -1] ?? 0) / 2;
    for (const kid of kids[i]) centres[kid] -= middle;
    outlines[i] = [[-breadthOf(i) / 2, breadthOf(i) / 2]];
    for (const [low, high] of below) outlines[i].push([low - middle, high - middle]);
  }
  centres[0] = 2 - outlines[0].reduce((least, [low]) => Math.min(least, low), 0);
  for (const [i, { parent }] of nodes.entries()) centres[i] += centres[parent] ?? 0;
  return centres;
}

/**
 * @param {Box} box
 * @param {number} margin
 */
export function drawBox({ x, y, width }, margin = 0) {
  const [w, h] = [width + 2 * margin, nodeHeight + 2 * margin];
  return svg("rect", { x: x - w / 2, y: y - h / 2, width: w, height: h, rx: 5 + margin });
}

/**
 * @param {Box} box
 * @param {string} label whose first word is the form
 */
export function drawNode(box, label) {
  const [form] = label.split(" ", 1);
  const text = svg("text", { x: box.x, y: box.y + 4 }, svg("tspan", { class: "keyword" }, form), label.slice(form.length));
  return svg("g", { class: "tree-node" }, drawBox(box), text);
}

/**
 * @param {Box} parent
 * @param {Box} kid
 * @param {boolean} sideways
 */
export function drawBranch(parent, kid, sideways) {
  const [from, to] = [parent.x + parent.width / 2, kid.x - kid.width / 2];
  const bend = to - nodeHeight / 2;
  const path = sideways
    ? `M${from},${parent.y}H${bend}V${kid.y}H${to}`
    : `M${parent.x},${parent.y + nodeHeight / 2}L${kid.x},${kid.y - nodeHeight / 2}`;
  return svg("path", { class: "branch", d: path });
}
