// Shows the figures that nano prepared: graphs that Graphviz drew, tables, tiles, live ranges and proofs.

/** @import { Figure, Origin, Table } from "./model" */
import { html, notice, svg } from "./dom.js";
import { drawFacts } from "./facts.js";
import { Picture } from "./picture.js";
import { proofView } from "./proof.js";
import { drawRanges } from "./ranges.js";
import { drawTilings } from "./tiles.js";

/** @param {Figure} figure */
export function figureView(figure) {
  if (figure.proof) return proofView(figure, figure.proof);
  const picture = new Picture(figure.name, figure.caption ?? "");
  if (figure.note) picture.bar.after(notice(figure.note));
  if (figure.svg) drawGraph(picture, figure.svg, figure.links ?? {}, figure.entry);
  if (figure.tilings) drawTilings(picture, figure.tilings);
  if (figure.ranges) drawRanges(picture, figure.ranges);
  if (figure.facts) drawFacts(picture, figure.facts);
  for (const table of figure.tables ?? []) drawTable(picture, table);
  return picture;
}

/**
 * @param {Picture} picture
 * @param {string} markup Graphviz's, in which it has escaped all text
 * @param {Record<string, Origin[]>} links
 * @param {string} [entry] the id of the node at which reading starts, if that is not the first
 */
function drawGraph(picture, markup, links, entry) {
  const graph = new DOMParser().parseFromString(markup, "text/html").querySelector("svg");
  if (!graph) return;
  graph.classList.add("graph");
  traceEdges(graph);
  for (const node of graph.querySelectorAll("g.node")) {
    if (!picture.entry || node.id === entry) picture.entry = node;
    const origins = links[node.id] ?? [];
    node.removeAttribute("id"); // two panes may show the same graph
    const lines = node.querySelectorAll("text");
    if (origins.length === 1) picture.link(node, origins[0]);
    else for (const [i, origin] of origins.slice(0, lines.length).entries()) picture.link(backed(lines[i]), origin);
  }
  const { width, height } = graph.viewBox.baseVal;
  picture.canvas.append(picture.sized(graph, width, height));
}

/**
 * Makes a node's edges stand out while the pointer is on it. Graphviz gives names as titles, which would show as tooltips.
 * @param {SVGSVGElement} graph
 */
function traceEdges(graph) {
  const nameOf = (/** @type {Element} */ element) => element.querySelector("title")?.textContent ?? "";
  const edges = Array.from(graph.querySelectorAll("g.edge"), (edge) => ({ edge, ends: nameOf(edge).split(/--|->/) }));
  for (const node of graph.querySelectorAll("g.node")) {
    const own = edges.filter(({ ends }) => ends.includes(nameOf(node)));
    const trace = (/** @type {Event} */ { type }) => {
      for (const { edge } of own) edge.classList.toggle("traced", type === "pointerenter");
    };
    node.addEventListener("pointerenter", trace);
    node.addEventListener("pointerleave", trace);
  }
  for (const title of graph.querySelectorAll("title")) title.remove();
}

/**
 * Puts a strip behind a line of a block, to click on and to light up.
 * @param {SVGTextElement} line
 */
function backed(line) {
  const corners = Array.from(line.parentElement?.querySelector("polygon")?.points ?? [], ({ x }) => x);
  const [left, right] = [Math.min(...corners), Math.max(...corners)];
  const strip = svg("rect", { x: left + 1, y: Number(line.getAttribute("y")) - 10.5, width: right - left - 2, height: 13.5 });
  const group = svg("g", { class: "line" }, strip);
  line.replaceWith(group);
  group.append(line);
  return group;
}

/**
 * @param {Picture} picture
 * @param {Table} table
 */
function drawTable(picture, { head, rows, key }) {
  const body = html("tbody");
  for (const [name, ...cells] of rows ?? []) {
    body.append(html("tr", {}, html("th", { scope: "row" }, name), ...cells.map((cell) => html("td", {}, cell))));
  }
  const columns = head.map((name) => html("th", { scope: "col" }, html("span", { class: name.length > 2 && "long" }, name)));
  const element = html("table", { class: key ? "grid" : "list" }, html("thead", {}, html("tr", {}, ...columns)), body);
  picture.canvas.append(element);
  if (!key) return;
  const meaning = html("p", { class: "meaning" }, "Point at a cell to see what it holds.");
  picture.element.append(meaning);
  for (const cell of body.querySelectorAll("td:not(:empty)")) {
    if (!(cell instanceof HTMLTableCellElement)) continue;
    cell.tabIndex = 0;
    const spell = () => meaning.replaceChildren(`On ${head[cell.cellIndex]}:   ${key[cell.textContent]}`);
    cell.addEventListener("pointerenter", spell);
    cell.addEventListener("focus", spell);
  }
}
