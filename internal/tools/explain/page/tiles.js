// Each statement's tree, with the tiles that cover it and the instructions that each tile gave.

/** @import { Box } from "./layout.js" */
/** @import { Tiling } from "./model" */
/** @import { Picture } from "./picture.js" */
import { page } from "./data.js";
import { html, hueOf, svg } from "./dom.js";
import { drawBox, drawBranch, drawNode, layOutTree, nodeHeight } from "./layout.js";

const tileMargin = 4;

/**
 * @param {Picture} picture
 * @param {Tiling[]} tilings
 */
export function drawTilings(picture, tilings) {
  for (const tiling of tilings) picture.canvas.append(drawTiling(picture, tiling));
}

/**
 * @param {Picture} picture
 * @param {Tiling} tiling
 */
function drawTiling(picture, { nodes, tiles }) {
  const { boxes, width, height } = layOutTree(nodes, { sideways: false, gap: 22 });
  const drawing = svg("svg", { class: "tree", viewBox: `-4 8 ${width + 4} ${height - 18}` });
  const legend = html("ol");
  for (const [i, { parent }] of nodes.entries()) {
    if (parent >= 0) drawing.append(drawBranch(boxes[parent], boxes[i], false));
  }
  for (const [t, { at, cost, code }] of tiles.entries()) {
    const covered = [...nodes.keys()].filter((i) => nodes[i].tile === t);
    const shape = svg("g", { class: `tile ${hueOf(t)}` });
    // The outline is the same shape drawn a little larger, beneath.
    for (const layer of ["edge", "face"]) {
      const parts = covered.flatMap((i, k) => [drawBox(boxes[i], tileMargin), ...(k ? [drawNeck(boxes[nodes[i].parent], boxes[i])] : [])]);
      shape.append(svg("g", { class: layer }, ...parts));
    }
    for (const i of covered.slice(1)) shape.append(drawBranch(boxes[nodes[i].parent], boxes[i], false));
    shape.append(...covered.map((i) => drawNode(boxes[i], nodes[i].label)), drawBadge(boxes[covered[0]], t + 1));
    const entry = html(
      "li",
      { class: hueOf(t) },
      html("span", { class: "badge" }, String(t + 1)),
      html("pre", {}, code?.join("\n") || "(no code)"),
      html("span", { class: "aside" }, `${page.rules[at[2]]?.name}, cost ${cost}`),
    );
    picture.link(shape, at);
    picture.link(entry, at);
    drawing.append(shape);
    legend.append(entry);
  }
  for (const [i, { tile, label }] of nodes.entries()) {
    if (tile < 0) drawing.append(drawNode(boxes[i], label));
  }
  return html("div", { class: "tiling" }, html("div", {}, picture.sized(drawing, width + 4, height - 18)), legend);
}

/**
 * @param {Box} parent
 * @param {Box} kid
 */
function drawNeck(parent, kid) {
  return svg("line", { x1: parent.x, y1: parent.y + nodeHeight / 3, x2: kid.x, y2: kid.y - nodeHeight / 3 });
}

/**
 * @param {Box} root
 * @param {number} number
 */
function drawBadge(root, number) {
  const [x, y] = [root.x - root.width / 2 - tileMargin, root.y - nodeHeight / 2 - tileMargin];
  return svg("g", { class: "badge" }, svg("circle", { cx: x, cy: y, r: 7.5 }), svg("text", { x, y: y + 3.5 }, String(number)));
}
