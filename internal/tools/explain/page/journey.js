// The view of what the selection became in every pass, one below the other.

/** @import { Row } from "./code.js" */
/** @import { View } from "./model" */
import { CodeView, outdented, rowsOf, selectedIn, textOf } from "./code.js";
import { loadListing, page } from "./data.js";
import { button, html, notice } from "./dom.js";
import { state, update } from "./state.js";

/** How many lines of one pass are shown. */
const maxExcerpt = 14;

/** @returns {Promise<View>} */
export async function journeyView() {
  const element = html("div", { class: "journey scroll" });
  /** @type {CodeView[]} */
  const excerpts = [];
  if (state.from === state.to) element.append(notice("Select a piece of the source to see what it became in every pass."));
  let [lastText, heading] = ["", element];
  for (const [index, pass] of state.from < state.to ? page.passes.entries() : []) {
    if (pass.fixed || pass.listing < 0 || !pass.changed) continue;
    const listing = await loadListing(pass.listing);
    const [highlight, spans] = selectedIn(listing);
    if (spans.length === 0) continue;
    const text = spans.map((span) => listing.text.slice(...span).replace(/\s+/g, " ")).join("\n");
    const link = button({ class: "link" }, () => update({ pass: index, view: "text" }), pass.name);
    if (text === lastText) {
      heading.append(link);
      continue;
    }
    lastText = text;
    heading = html("div", { class: "stop" }, html("span", { class: "dialect" }, pass.out), link);
    if (highlight === "around") heading.append(html("span", { class: "aside" }, "as part of"));
    const excerpt = new CodeView(excerptOf(spans.flatMap((span) => rowsOf(listing, index, span))));
    excerpts.push(excerpt);
    element.append(html("section", {}, heading, excerpt.element));
  }
  return {
    element,
    select() {
      for (const excerpt of excerpts) excerpt.select(false);
    },
    dispose() {
      for (const excerpt of excerpts) excerpt.dispose();
    },
  };
}

/** @param {Row[]} all may have a line several times over */
function excerptOf(all) {
  const rows = all.filter((row, i) => row.start !== all[i - 1]?.start && textOf(row).trim());
  const shown = outdented(rows.slice(0, maxExcerpt));
  if (rows.length > maxExcerpt) shown[maxExcerpt - 1].remarks = [{ text: `and ${rows.length - maxExcerpt} more`, kind: "fold" }];
  return shown;
}
