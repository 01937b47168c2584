// Live ranges: a function's code, and beside it a bar for each temporary.

/** @import { Bar, Ranges } from "./model" */
/** @import { Picture } from "./picture.js" */
import { html, hueOf, svg } from "./dom.js";
import { characterWidth } from "./picture.js";

/** The style sheet gives a line of code the same height. */
const [lineHeight, laneWidth] = [18, 15];
/** Up to so many temporaries each have a column, as in a textbook. */
const maxOwnLanes = 20;

/**
 * @param {Picture} picture
 * @param {Ranges} ranges
 */
export function drawRanges(picture, { lines, bars }) {
  const lanes = lanesOf(bars ?? []);
  const [width, height] = [(lanes.length + 1) * laneWidth, lines.length * lineHeight];
  const labels = lanes.map((lane) => (lane.length === 1 ? labelOf(lane[0]) : `${lane.length} short ${lane[0].home}`));
  if (lanes.some((lane) => lane.length > 1)) picture.caption.append(" Short ones share columns.");
  const headHeight = labels.reduce((most, label) => Math.max(most, label.length), 0) * characterWidth * 0.9 + 10;
  const head = svg("svg", { viewBox: `0 0 ${width} ${headHeight}` });
  const body = svg("svg", { viewBox: `0 0 ${width} ${height}` });
  for (const [i, lane] of lanes.entries()) {
    const x = (i + 1) * laneWidth;
    head.append(svg("text", { transform: `translate(${x + 4} ${headHeight - 5}) rotate(-90)` }, labels[i]));
    body.append(...lane.map((bar) => drawBar(bar, x, labelOf(bar))));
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

/** @param {Bar} bar */
function labelOf({ name, home }) {
  return home ? `${name} ${home}` : name;
}

/**
 * Gives each bar a column. If there are many, those that live in one stretch take turns in a column with others of their register.
 * @param {Bar[]} bars in the order of their first lines
 */
function lanesOf(bars) {
  if (bars.length <= maxOwnLanes) return bars.map((bar) => [bar]);
  const isShort = (/** @type {Bar} */ bar) => bar.live?.length === 1 && bar.defined?.length === 1;
  /** @type {{bars: Bar[], end: number}[]} */
  const shared = [];
  for (const bar of bars.filter(isShort)) {
    const [start, end] = bar.live?.[0] ?? [0, 0];
    const lane = shared.find((lane) => lane.bars[0].home === bar.home && lane.end < start);
    if (lane) Object.assign(lane, { end }).bars.push(bar);
    else shared.push({ bars: [bar], end });
  }
  shared.sort((a, b) => a.bars[0].home.localeCompare(b.bars[0].home));
  return [...bars.filter((bar) => !isShort(bar)).map((bar) => [bar]), ...shared.map((lane) => lane.bars)];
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
