// Starts the page, and draws it again whenever the state changes.

import { loadPage, page } from "./data.js";
import { byId, html } from "./dom.js";
import { bindKeys, toggleSource, toggleTheme } from "./keys.js";
import { Pane } from "./pane.js";
import { SourcePane } from "./source.js";
import { state, update, watchState } from "./state.js";
import { Strip } from "./strip.js";

/** nano calls this at the end of the script. */
export async function start() {
  await loadPage();
  byId("settings").append(...page.settings.map((setting) => html("span", {}, setting)));
  byId("show-source").addEventListener("click", toggleSource);
  byId("theme").addEventListener("click", toggleTheme);
  const [strip, picker, sourcePane] = [new Strip(), functionPicker(), new SourcePane()];
  const [pinned, current] = [new Pane("pinned", "pinnedView"), new Pane("pass", "view")];
  const hasFocus = (/** @type {{element: HTMLElement}} */ pane) => pane.element.contains(document.activeElement);
  bindKeys(
    () => (hasFocus(pinned) ? pinned : current),
    () => ([pinned, current].find(hasFocus) ?? (state.hidesSource ? current : sourcePane)).view,
  );
  addEventListener("resize", () => update({}));
  watchState(
    inTurn(async (origin) => {
      document.documentElement.dataset.theme = state.theme;
      picker.value = String(state.fn);
      strip.draw();
      sourcePane.takeRoom();
      pinned.element.hidden = state.pinned < 0;
      byId("show-source").textContent = state.hidesSource ? "Show source" : "Hide source";
      for (const pane of [pinned, current, sourcePane]) await pane.draw(origin);
    }),
  );
}

/**
 * Keeps drawings from overlapping, and passes over those that a later one would replace.
 * @param {(origin?: Element) => Promise<void>} draw
 * @returns {(origin?: Element) => void}
 */
function inTurn(draw) {
  let [queue, waiting] = [Promise.resolve(), 0];
  return (origin) => {
    waiting++;
    document.body.ariaBusy = "true";
    queue = queue.then(async () => {
      if (--waiting === 0) await draw(origin).catch(reportError);
      document.body.ariaBusy = String(waiting > 0);
    });
  };
}

function functionPicker() {
  const picker = html("select", { id: "function", disabled: page.narrowed }, html("option", { value: -1 }, "all"));
  const library = html("optgroup", { label: "library" });
  for (const [i, { name, at }] of page.functions.entries()) (at[0] < at[1] ? picker : library).append(html("option", { value: i }, name));
  if (library.childElementCount > 0) picker.append(library);
  picker.addEventListener("change", () => update({ fn: Number(picker.value) }));
  byId("picker").append(picker);
  return picker;
}
