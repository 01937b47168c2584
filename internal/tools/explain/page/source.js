// The source's pane: the program with its diagnostics, and below it what is known of the selection.

import { CodeView, rowsOf } from "./code.js";
import { loadListing, loadOperands, page, positionOf, source } from "./data.js";
import { byId, html } from "./dom.js";
import { boundedShare, linkedTo, state, update } from "./state.js";

export class SourcePane {
  element = byId("source");
  view = new CodeView(sourceRows());
  #fn = -1;
  #divider = byId("divider");

  constructor() {
    this.element.tabIndex = 0;
    document.body.style.setProperty("--source-digits", String(String(source.lines.length).length));
    byId("source-code").append(this.view.element);
    if (page.problems.length > 0) this.view.reveal(source.lineAt(page.problems[0].at[0]));
    this.#divider.addEventListener("pointerdown", ({ pointerId }) => this.#divider.setPointerCapture(pointerId));
    this.#divider.addEventListener("pointermove", ({ pointerId, clientX }) => {
      if (!this.#divider.hasPointerCapture(pointerId)) return;
      const [left, right] = [clientX / sourceWeight(), (innerWidth - clientX) / (state.pinned < 0 ? 1 : 2)];
      update({ share: boundedShare((100 * left) / Math.max(1, right)) });
    });
  }

  /** Pictures are fitted to their panes, so this comes before any pane is drawn. */
  takeRoom() {
    this.element.hidden = state.hidesSource;
    this.#divider.hidden = state.hidesSource;
    this.element.style.flexGrow = String(state.share * sourceWeight());
  }

  /** @param {Element} [origin] */
  async draw(origin) {
    // The inspector takes its room from the source, so it comes before any scrolling.
    byId("inspector").replaceChildren(...(await describeSelection()));
    const at = page.functions[state.fn]?.at;
    if (state.fn !== this.#fn && at && at[0] < at[1]) this.view.reveal(source.lineAt(at[0]));
    this.#fn = state.fn;
    this.view.select(!this.element.contains(origin ?? null));
  }
}

/** Beside two passes, the source needs a greater share to stay readable. */
function sourceWeight() {
  return state.pinned < 0 ? 1 : 1.35;
}

function sourceRows() {
  const rows = rowsOf(source, -1, [0, source.text.length]);
  for (const { at, message, isNote } of page.problems) {
    const row = rows[source.lineAt(at[0])];
    row.remarks = [...(row.remarks ?? []), { text: message, kind: isNote ? "note" : "error" }];
    const from = Math.max(row.start, Math.min(at[0], row.end - 1));
    row.stress = ["problem", [...(row.stress?.[1] ?? []), [from, Math.max(at[1], from + 1)]]];
  }
  return rows;
}

async function describeSelection() {
  const parts = [];
  if (state.from < state.to) {
    const text = source.text.slice(state.from, state.to).replace(/\s+/g, " ");
    parts.push(html("p", { class: "place" }, html("b", {}, positionOf(state.from)), html("code", {}, text.slice(0, 200))));
    parts.push(...(await describeRegisters(text)));
  } else if (state.mark >= 0 || state.rule >= 0) {
    parts.push(html("p", {}, "This has no place in the source."));
  } else {
    parts.push(
      html("p", { class: "aside" }, "Click or drag in the source to see what it became. Click on the right to see where it came from."),
    );
  }
  const form = await pickedForm();
  if (form) parts.push(html("p", { class: "form" }, html("code", {}, form[0]), ` ${form[1]}`));
  const rule = page.rules[state.rule];
  if (rule) {
    const heading = html("p", {}, "Made by ", html("b", {}, rule.name), " ", html("span", { class: "aside" }, rule.where));
    parts.push(html("div", { class: "rule" }, heading, html("pre", {}, ...colouredYAML(rule.yaml))));
  }
  return parts;
}

/** How many temporaries the inspector names. */
const maxTemporaries = 8;

/**
 * Says where the selection's temporaries were put. A variable has no instruction of its own, and is found by its name in those around it.
 * @param {string} text of the selection
 */
async function describeRegisters(text) {
  const operands = await loadOperands(page.registers);
  const named = linkedTo(operands.filter(({ temporary: [, variable] }) => variable === text)).linked;
  const { linked, exact } = linkedTo(operands);
  const temporaries = [...new Set((named.length > 0 || !exact ? named : linked).map(({ temporary }) => temporary))];
  if (temporaries.length === 0) return [];
  const homes = temporaries
    .slice(0, maxTemporaries)
    .map(([name, , home]) => html("code", {}, `${name} `, html("b", { class: "register" }, home)));
  const more = temporaries.length > maxTemporaries ? `and ${temporaries.length - maxTemporaries} more` : "";
  return [html("p", { class: "registers" }, html("span", { class: "aside" }, "Registers"), ...homes, more)];
}

/** Gives the declaration and the meaning of the form that was clicked. */
async function pickedForm() {
  const pass = page.passes[state.markPass];
  const forms = pass?.listing >= 0 && page.dialects[pass.out].forms;
  if (!forms) return undefined;
  const { text, marks } = await loadListing(pass.listing);
  const mark = marks[state.mark];
  return mark && forms[text.slice(mark.start + 1, mark.end).match(/[^\s)]*/)?.[0] ?? ""];
}

/**
 * A rule that is written on one line gets a line for each key, to fit the pane.
 * @param {string} yaml
 */
function colouredYAML(yaml) {
  const broken = yaml.replace(/^- \{.*/gm, (line) => line.replace(/, +(?=[\w-]+: )/g, ",\n   "));
  return broken.split(/(^\s*#.*|(?<=^[\s{-]*)\w[\w-]*:(?= |$))/m).map((part, i) => {
    if (i % 2 === 0) return part;
    return html("span", { class: part.trimStart().startsWith("#") ? "comment" : "keyword" }, part);
  });
}
