// Which views a pass has, and how each is made from the state.

/** @import { Listing } from "./data.js" */
/** @import { Pass, View } from "./model" */
import { changedRows } from "./changes.js";
import { CodeView, outdented, rowsOf } from "./code.js";
import { loadFigures, loadListing, page, tokens } from "./data.js";
import { button, firstWhere, html, notice } from "./dom.js";
import { figureView } from "./figure.js";
import { journeyView } from "./journey.js";
import { selectedFunction, state, update } from "./state.js";
import { treeView } from "./tree.js";

/**
 * @typedef {object} Plan a view that has not been made yet
 * @property {string} key is the same for plans that would make the same view
 * @property {() => View | Promise<View>} make
 * @property {string[]} [figures] the names of those that the reader may choose among
 * @property {string} [figure] the one that is shown
 */

/** @param {Pass} pass */
export function viewsOf(pass) {
  if (pass.listing < 0) return [];
  return [
    { name: "text", title: "Text" },
    ...(pass.input >= 0 ? [{ name: "changes", title: "Changes" }] : []),
    ...(page.dialects[pass.out].forms ? [{ name: "tree", title: "Tree" }] : []),
    ...pass.views,
    ...(pass.fixed ? [] : [{ name: "journey", title: "Every pass" }]),
  ];
}

/**
 * Gives the view of that name if the pass has it. Else a picture gives way to a picture, so that stepping goes on showing them.
 * @param {Pass} pass
 * @param {string} wanted
 */
export function nearestView(pass, wanted) {
  const names = viewsOf(pass).map(({ name }) => name);
  const pictures = ["text", "changes", "journey"].includes(wanted) ? [] : [pass.views[0]?.name, "tree"];
  return [wanted, ...pictures].find((name) => names.includes(name)) ?? "text";
}

/**
 * @param {number} index of the pass
 * @param {string} name of the view
 * @returns {Promise<Plan>}
 */
export async function planView(index, name) {
  const pass = page.passes[index];
  if (pass.listing < 0 && pass.input >= 0) return planInput(pass.input);
  if (pass.listing < 0) return planNotice(pass.verdict ? "" : "The run ended before this pass.");
  if (name === "journey") return { key: `journey ${state.from} ${state.to}`, make: journeyView };
  const key = `${index} ${name} ${state.fn}`;
  const prepared = pass.views.find((view) => view.name === name);
  const listing = await loadListing(pass.listing);
  if (prepared) return planFigure(key, listing, await loadFigures(prepared.figures), figureView);
  if (name === "tree") {
    const trees = listing.sections.map(([fn, start, end]) => ({ name: page.functions[fn].name, function: fn, start, end }));
    trees.sort((a, b) => a.function - b.function);
    return planFigure(key, listing, trees, ({ name, start, end }) => treeView(listing, name, [start, end]));
  }
  if (name === "changes") return planChanges(key, index, listing);
  return listing.rangeOf(state.fn) ? { key, make: () => scrolling(new CodeView(functionRows(listing, index))) } : planAbsence(listing);
}

/**
 * @param {Listing} listing
 * @param {number} pass
 */
function functionRows(listing, pass) {
  const range = listing.rangeOf(state.fn);
  return range ? outdented(rowsOf(listing, pass, range)) : [];
}

/**
 * A pass that gave nothing shows what it was given.
 * @param {number} input
 * @returns {Promise<Plan>}
 */
async function planInput(input) {
  const listing = await loadListing(page.passes[input].listing);
  const caption = html("figcaption", {}, html("p", {}, `This is what ${page.passes[input].name} gave it.`));
  return { key: `${input} input ${state.fn}`, make: () => scrolling(new CodeView(functionRows(listing, input)), caption) };
}

/**
 * A pass is compared with the pinned one, or else with its input.
 * @param {string} key
 * @param {number} index
 * @param {Listing} after
 * @returns {Promise<Plan>}
 */
async function planChanges(key, index, after) {
  const base = state.pinned !== index && page.passes[state.pinned]?.listing >= 0 ? state.pinned : page.passes[index].input;
  const before = await loadListing(page.passes[base].listing);
  function make() {
    const renumbered = [base, index].some((i) => page.dialects[page.passes[i].out].renumbers);
    const rows = changedRows(functionRows(before, base), functionRows(after, index), renumbered);
    const [removed, added] = ["removed", "added"].map((change) => rows.filter((row) => row.change === change).length);
    const summary = rows.length === 0 ? "Nothing has changed" : `−${removed} +${added} lines`;
    const caption = `${summary} since ${page.passes[base].name}${renumbered ? ", apart from the numbering of names" : ""}.`;
    return scrolling(new CodeView(rows), html("figcaption", {}, html("p", {}, caption)));
  }
  return { key: `${key} ${base}`, make };
}

/**
 * Chooses the figure of the picked function, or else the one that was asked for, or else the one with the selection.
 * @template {{name: string, function: number, token?: string}} F
 * @param {string} key
 * @param {Listing} listing
 * @param {F[]} figures
 * @param {(figure: F) => View} draw
 * @returns {Plan}
 */
function planFigure(key, listing, figures, draw) {
  const offered = figures.filter((figure) => state.fn < 0 || figure.function < 0 || figure.function === state.fn);
  if (offered.length === 0) return planAbsence(listing);
  const own = selectedFunction();
  const fn = own < 0 || listing.rangeOf(own) ? own : listing.hostsOf(state.from, state.to)[0];
  const token = state.from < state.to ? tokens[firstWhere(tokens, ({ end }) => end > state.from)] : undefined;
  const chosen =
    offered.find((figure) => figure.name === state.figure) ??
    offered.find((figure) => (figure.function < 0 ? token && figure.token === token.kind : figure.function === fn)) ??
    offered[0];
  const names = offered.map(({ name }) => name);
  return { key: `${key} ${chosen.name}`, make: () => draw(chosen), figures: names, figure: chosen.name };
}

/** @param {Listing} listing */
function planAbsence(listing) {
  const { name, at } = page.functions[state.fn] ?? { name: "No function", at: [0, 0] };
  const hosts = listing.hostsOf(at[0], at[1]);
  const element = notice(`${name} is not in the program at this point.${hosts.length > 0 ? " Its code is in" : ""}`);
  for (const fn of hosts) {
    const follow = () => update({ fn, from: at[0], to: at[1], rule: -1, markPass: -1, mark: -1 });
    element.append(" ", button({}, follow, page.functions[fn].name));
  }
  return { key: `${name} is in ${hosts}`, make: () => ({ element, select() {} }) };
}

/**
 * @param {string} text
 * @returns {Plan}
 */
function planNotice(text) {
  return { key: text, make: () => ({ element: html("div", {}, ...(text ? [notice(text)] : [])), select() {} }) };
}

/**
 * @param {CodeView} code
 * @param {HTMLElement[]} above
 * @returns {View}
 */
export function scrolling(code, ...above) {
  return {
    element: html("figure", {}, ...above, html("div", { class: "scroll" }, code.element)),
    select: (reveal) => code.select(reveal),
    move: (step) => code.move(step),
    dispose: () => code.dispose(),
  };
}
