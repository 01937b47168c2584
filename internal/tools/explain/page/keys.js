// The keyboard. The help lists this very table.

/** @import { View } from "./model" */
/** @import { Pane } from "./pane.js" */
import { page, source } from "./data.js";
import { byId, html } from "./dom.js";
import { togglePin } from "./pane.js";
import { zoomStep } from "./picture.js";
import { boundedShare, pick, state, update } from "./state.js";

/** @typedef {{keys: string[], does: string, act: (which: number) => void}} Binding act is told which of the keys it was */

const keyLabels = new Map(Object.entries({ ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", Escape: "Esc" }));

/**
 * @param {() => Pane} pane gives the pass's pane that has the focus, or else the main one
 * @param {() => View | undefined} view gives the view that has the focus, or else the source
 */
export function bindKeys(pane, view) {
  const sign = (/** @type {number} */ which) => 2 * which - 1;
  /** @type {Binding[]} */
  const bindings = [
    { keys: ["ArrowLeft", "ArrowRight"], does: "the pass before, or after", act: (k) => stepPass(sign(k), () => true) },
    {
      keys: ["[", "]"],
      does: "the same, but only those that changed something",
      act: (k) => stepPass(sign(k), (i) => page.passes[i].changed),
    },
    { keys: ["Home", "End"], does: "the first pass, or the last", act: (k) => update({ pass: k * (page.passes.length - 1) }) },
    { keys: ["ArrowUp", "ArrowDown"], does: "move the selection, in the pane that has the focus", act: (k) => view()?.move?.(sign(k)) },
    { keys: ["n", "w"], does: "narrow the selection, or widen it", act: (k) => (k ? widen() : narrow()) },
    { keys: ["Escape"], does: "select nothing", act: () => pick({ from: 0, to: 0, rule: -1 }) },
    { keys: ["V", "v"], does: "the view before, or after", act: (k) => pane().turn(sign(k)) },
    { keys: ["F", "f"], does: "the function before, or after", act: (k) => stepFunction(sign(k)) },
    { keys: ["p"], does: "pin this pass beside the others, or unpin it", act: togglePin },
    { keys: ["-", "+"], does: "zoom a picture", act: (k) => pane().view?.zoom?.(zoomStep ** sign(k)) },
    { keys: ["0"], does: "fit all of a picture in its pane", act: () => pane().view?.showWhole?.() },
    { keys: ["s"], does: "hide the source, or show it", act: toggleSource },
    {
      keys: ["<", ">"],
      does: "make the source narrower, or wider",
      act: (k) => update({ share: boundedShare(state.share * zoomStep ** sign(k)) }),
    },
    { keys: ["t"], does: "light or dark", act: toggleTheme },
    { keys: ["?"], does: "this help", act: () => byId("help").togglePopover() },
  ];
  for (const { keys, does } of bindings) {
    byId("keys").append(html("dt", {}, ...keys.map((key) => html("kbd", {}, keyLabels.get(key) ?? key))), html("dd", {}, does));
  }
  addEventListener("keydown", (event) => {
    const binding = bindings.find(({ keys }) => keys.includes(event.key));
    const inList = event.target instanceof HTMLSelectElement && ["ArrowUp", "ArrowDown"].includes(event.key);
    const closesHelp = event.key === "Escape" && byId("help").matches(":popover-open");
    if (!binding || inList || closesHelp || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    binding.act(binding.keys.indexOf(event.key));
  });
}

/**
 * @param {number} step
 * @param {(pass: number) => boolean} wanted
 */
function stepPass(step, wanted) {
  let pass = state.pass + step;
  while (page.passes[pass] && !wanted(pass)) pass += step;
  if (page.passes[pass]) update({ pass });
}

/** @param {number} step round the functions and -1, which is all of them */
function stepFunction(step) {
  const choices = page.functions.length + 1;
  if (!page.narrowed) update({ fn: ((state.fn + 1 + step + choices) % choices) - 1 });
}

function widen() {
  const wider = source.marks.findLast(({ from, to }) => from <= state.from && state.to <= to && to - from > state.to - state.from);
  if (wider) pick(wider);
}

function narrow() {
  const narrower = source.marks.find(({ from, to }) => state.from <= from && to <= state.to && to - from < state.to - state.from);
  if (narrower) pick(narrower);
}

export function toggleSource() {
  update({ hidesSource: !state.hidesSource });
}

export function toggleTheme() {
  const isDark = state.theme ? state.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  update({ theme: isDark ? "light" : "dark" });
}
