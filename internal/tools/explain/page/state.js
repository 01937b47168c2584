// All that the reader has chosen. It is kept in the address, so a link restores the view.

/** @import { Provenance } from "./model" */
import { page, source } from "./data.js";

function initialState() {
  return {
    /** The pass that the keys step, and the one that is pinned beside it or -1. */
    pass: -1,
    pinned: -1,
    view: "text",
    pinnedView: "text",
    fn: -1,
    figure: "",
    /** The selected piece of the source, and the rule that made what was clicked. */
    from: 0,
    to: 0,
    rule: -1,
    /** The pass in whose text the selection was made or -1, and the mark that was clicked there. */
    markPass: -1,
    mark: -1,
    hidesSource: false,
    /** The source's width, in hundredths of one pass's. */
    share: 75,
    theme: "",
  };
}

export const state = initialState();

/** The playground shows this page in a frame, and each tells the other when the address should change. */
const isFramed = location.protocol === "blob:" && parent !== window;

/** @type {(origin?: Element) => void} */
let redraw;

/** @param {(origin?: Element) => void} draw is told in which element the reader made the change, if in one. */
export function watchState(draw) {
  redraw = draw;
  addEventListener("hashchange", restore);
  addEventListener("message", ({ source, data }) => {
    if (!isFramed || source !== parent) return;
    history.replaceState(null, "", data);
    restore();
  });
  document.documentElement.classList.toggle("framed", isFramed);
  restore();
}

/**
 * @param {Partial<typeof state>} change
 * @param {Element} [origin] should not scroll to show the new selection
 */
export function update(change, origin) {
  Object.assign(state, change);
  remember();
  redraw(origin);
}

/**
 * Selects where something came from.
 * @param {Provenance} provenance
 * @param {Element} [origin]
 * @param {{markPass?: number, mark?: number, figure?: string}} [more]
 */
export function pick({ from, to, rule }, origin, more = {}) {
  update({ from, to, rule, markPass: -1, mark: -1, figure: from < to ? "" : state.figure, ...more }, origin);
}

/** Browsers refuse an address that changes at the rate of a held key. */
const addressDelay = 100;
let addressTimer = 0;

function remember() {
  const fields = {
    pass: page.passes[state.pass].name,
    view: state.view === "text" ? "" : state.view,
    with: page.passes[state.pinned]?.name,
    withView: state.pinned < 0 || state.pinnedView === "text" ? "" : state.pinnedView,
    fn: page.functions[state.fn]?.name,
    figure: state.figure,
    at: state.from < state.to ? `${state.from}-${state.to}` : "",
    rule: page.rules[state.rule]?.where,
    in: page.passes[state.markPass]?.name,
    mark: state.mark < 0 ? "" : String(state.mark),
    source: state.hidesSource ? "hidden" : "",
    share: state.share === initialState().share ? "" : String(state.share),
    theme: state.theme,
  };
  const address = `#${new URLSearchParams(Object.entries(fields).filter(([, value]) => value))}`;
  if (isFramed) parent.postMessage(address, "*");
  clearTimeout(addressTimer);
  const { hash } = location; // if it has changed when the time is up, a link was followed, and that wins
  addressTimer = setTimeout(() => location.hash === hash && history.replaceState(null, "", address), addressDelay);
}

function restore() {
  clearTimeout(addressTimer);
  const fields = new URLSearchParams(location.hash.slice(1));
  /** @param {{name: string}[]} list @param {string} key */
  const named = (list, key) => list.findIndex(({ name }) => name === fields.get(key));
  const [from, to] = (fields.get("at") ?? "").split("-").map(Number);
  Object.assign(state, initialState(), {
    pass: named(page.passes, "pass") < 0 ? page.open : named(page.passes, "pass"),
    pinned: named(page.passes, "with"),
    view: fields.get("view") ?? "text",
    pinnedView: fields.get("withView") ?? "text",
    fn: page.narrowed ? 0 : named(page.functions, "fn"),
    figure: fields.get("figure") ?? "",
    rule: page.rules.findIndex(({ where }) => where === fields.get("rule")),
    markPass: named(page.passes, "in"),
    mark: Number(fields.get("mark") ?? -1),
    hidesSource: fields.get("source") === "hidden",
    theme: fields.get("theme") ?? "",
  });
  if (from < to && to <= source.text.length) Object.assign(state, { from, to });
  if (Number(fields.get("share")) > 0) state.share = boundedShare(Number(fields.get("share")));
  if (fields.size === 0) Object.assign(state, { view: page.openView, from: page.openAt[0], to: page.openAt[1], rule: page.openAt[2] });
  redraw();
}

/** @param {number} share */
export function boundedShare(share) {
  return Math.round(Math.min(Math.max(share, 20), 400));
}

/**
 * Finds what the selection became: all that came from within it. If nothing did, because it
 * was folded into something larger, finds what came from the smallest piece around it.
 * @template {Provenance} T
 * @param {T[]} items
 * @returns {{linked: T[], exact: boolean}}
 */
export function linkedTo(items) {
  if (state.from === state.to) return { linked: [], exact: true };
  const within = items.filter(({ from, to }) => state.from <= from && from < to && to <= state.to);
  if (within.length > 0) return { linked: within, exact: true };
  const around = items.filter(({ from, to }) => from <= state.from && state.to <= to);
  const least = around.reduce((size, { from, to }) => Math.min(size, to - from), Infinity);
  return { linked: around.filter(({ from, to }) => to - from === least), exact: false };
}

/** Gives the index of the innermost function that holds the selection, or -1. */
export function selectedFunction() {
  return page.functions.findLastIndex(({ at }) => state.from < state.to && at[0] <= state.from && state.to <= at[1]);
}
