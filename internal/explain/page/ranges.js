// Live ranges: a function's code, and beside it a bar for each temporary.

/** @import { Bar, Ranges } from "./model" */
/** @import { Picture } from "./picture.js" */
import { html, hueOf, svg } from "./dom.js";
import { characterWidth } from "./picture.js";

/** The style sheet gives a line of code the same height. */
const [lineHeight, laneWidth] = [18, 15];

/**
 * @param {Picture} picture
 * @param {Ranges} ranges
 */
export function drawRanges(picture, { lines, bars }) {
  const lanes = bars ?? [];
  const [width, height] = [(lanes.length + 1) * laneWidth, lines.length * lineHeight];
  const labels = lanes.map(({ name, home }) => (home ? `${name} ${home}` : name));
  const headHeight = labels.reduce((most, label) => Math.max(most, label.length), 0) * characterWidth * 0.9 + 10;
  const head = svg("svg", { viewBox: `0 0 ${width} ${headHeight}` });
  const body = svg("svg", { viewBox: `0 0 ${width} ${height}` });
  for (const [i, bar] of lanes.entries()) {
    const x = (i + 1) * laneWidth;
    head.append(svg("text", { transform: `translate(${x + 4} ${headHeight - 5}) rotate(-90)` }, labels[i]));
    body.append(drawBar(bar, x, labels[i]));
  }
  const code = html("div", { class: "lines" });
  for (const { text, at } of lines) {
    const line = html("div", {}, text);
    picture.link(line, at);
    code.append(line);
  }
  picture.canvas.classList.add("ranges");
  picture.canvas.append(
    html("div", { class: "corner" }),
    html("div", { class: "head" }, picture.sized(head, width, headHeight)),
    code,
    picture.sized(body, width, height),
  );
}

/**
 * @param {Bar} bar
 * @param {number} x
 * @param {string} label
 */
function drawBar({ home, colour, live, defined, used }, x, label) {
  const middle = (/** @type {number} */ line) => (line + 0.5) * lineHeight;
  const style = home === "spilled" ? "spilled" : colour < 0 ? "" : hueOf(colour);
  const group = svg("g", { class: `bar ${style}` }, svg("title", {}, label));
  for (const [top, bottom] of live ?? []) group.append(svg("line", { x1: x, x2: x, y1: top * lineHeight, y2: bottom * lineHeight }));
  for (const line of used ?? []) group.append(svg("circle", { class: "use", cx: x, cy: middle(line), r: 3.5 }));
  for (const line of defined ?? []) group.append(svg("circle", { class: "definition", cx: x, cy: middle(line), r: 4 }));
  return group;
}
