// The picture of a tree. It is read off the listing, whose marks nest as the forms do, so every tree-shaped dialect has one.

/** @import { Listing } from "./data.js" */
/** @import { Mark, Range } from "./model" */
import { page } from "./data.js";
import { firstWhere, notice, svg } from "./dom.js";
import { drawBranch, drawNode, layOutTree } from "./layout.js";
import { Picture } from "./picture.js";

/** The most nodes that are drawn, and on a page that is narrowed to one function. */
const [maxNodes, maxNarrowedNodes] = [2000, 10_000];
const maxLabel = 32;
/** A tree that would be wider than this lies on its side. */
const maxUprightWidth = 1150;

/**
 * @param {Listing} listing
 * @param {string} name of the function
 * @param {Range} range
 */
export function treeView(listing, name, [start, end]) {
  const [first, last] = [start, end].map((offset) => firstWhere(listing.marks, (mark) => mark.start >= offset));
  const marks = listing.marks.slice(first, last);
  const picture = new Picture(name, `${marks.length} forms.`);
  if (marks.length > (page.narrowed ? maxNarrowedNodes : maxNodes)) {
    const advice = page.narrowed ? "" : " Pick a smaller function, or narrow the page to one with --function NAME.";
    picture.bar.after(notice(`This tree is too large to draw.${advice}`));
  } else if (marks.length > 0) {
    drawTree(picture, nodesOf(listing.text, marks));
  }
  return picture;
}

/**
 * A node's label is its text, less that of its kids and its brackets.
 * @param {string} text
 * @param {Mark[]} marks
 */
function nodesOf(text, marks) {
  const nodes = marks.map((mark) => ({ mark, parent: -1, label: "", read: mark.start }));
  for (const [i, node] of nodes.entries()) {
    node.parent = i - 1;
    while (node.parent >= 0 && marks[node.parent].end <= node.mark.start) node.parent = nodes[node.parent].parent;
    const parent = nodes[node.parent];
    if (!parent) continue;
    parent.label += text.slice(parent.read, node.mark.start);
    parent.read = node.mark.end;
  }
  for (const node of nodes) {
    const words = (node.label + text.slice(node.read, node.mark.end)).match(/"(?:[^"\\]|\\.)*"|[^\s()[\]]+/g) ?? [];
    const label = [...words.join(" ")];
    node.label = (label.length > maxLabel ? [...label.slice(0, maxLabel - 1), "…"] : label).join("");
  }
  return nodes;
}

/**
 * @param {Picture} picture
 * @param {ReturnType<typeof nodesOf>} nodes
 */
function drawTree(picture, nodes) {
  const upright = layOutTree(nodes, { sideways: false, gap: 8 });
  const sideways = upright.width > maxUprightWidth;
  const { boxes, width, height } = sideways ? layOutTree(nodes, { sideways, gap: 4 }) : upright;
  const drawing = svg("svg", { class: "tree", viewBox: `0 0 ${width} ${height}` });
  for (const [i, { label, parent, mark }] of nodes.entries()) {
    const node = drawNode(boxes[i], label);
    picture.link(node, [mark.from, mark.to, mark.rule]);
    drawing.append(node);
    if (parent >= 0) drawing.prepend(drawBranch(boxes[parent], boxes[i], sideways));
  }
  picture.entry = drawing.querySelector(".tree-node") ?? undefined;
  picture.canvas.append(picture.sized(drawing, width, height));
}
