// A pane shows one pass, in one of its views.

/** @import { View } from "./model" */
/** @import { Plan } from "./views.js" */
import { page } from "./data.js";
import { button, byId, html } from "./dom.js";
import { state, update } from "./state.js";
import { nearestView, planView, viewsOf } from "./views.js";

export class Pane {
  /** @type {View | undefined} */
  view;
  #viewKey = "";
  #headKey = "";
  #passField;
  #viewField;
  #head = html("header");
  #body = html("div", { class: "body" });

  /**
   * @param {"pass" | "pinned"} passField of the state, which is also the id of the pane's element
   * @param {"view" | "pinnedView"} viewField
   */
  constructor(passField, viewField) {
    this.#passField = passField;
    this.#viewField = viewField;
    this.element = byId(passField);
    this.element.tabIndex = 0;
    this.element.append(this.#head, this.#body);
  }

  /** @param {Element} [origin] */
  async draw(origin) {
    const index = state[this.#passField];
    this.element.style.order = String(index); // the earlier pass stands on the left
    if (index < 0) return this.#show(undefined, "hidden");
    const name = nearestView(page.passes[index], state[this.#viewField]);
    const plan = await planView(index, name);
    const headKey = `${index} ${name} ${state.pinned} ${state.fn} ${plan.figure}`;
    if (headKey !== this.#headKey) this.#drawHead(index, name, plan);
    this.#headKey = headKey;
    const isNew = !this.view || plan.key !== this.#viewKey;
    if (isNew) this.#show(await plan.make(), plan.key);
    this.view?.select(isNew || !this.element.contains(origin ?? null));
  }

  /** @param {number} step from the view that is shown */
  turn(step) {
    const pass = page.passes[state[this.#passField]];
    const names = viewsOf(pass).map(({ name }) => name);
    const next = names.at((names.indexOf(nearestView(pass, state[this.#viewField])) + step) % names.length);
    if (next) update({ [this.#viewField]: next });
  }

  /**
   * @param {View | undefined} view
   * @param {string} key
   */
  #show(view, key) {
    this.view?.dispose?.();
    [this.view, this.#viewKey] = [view, key];
    this.#body.replaceChildren(view?.element ?? "");
  }

  /**
   * @param {number} index
   * @param {string} shown
   * @param {Plan} plan
   */
  #drawHead(index, shown, plan) {
    const pass = page.passes[index];
    const focused = this.#head.contains(document.activeElement) && document.activeElement?.getAttribute("name");
    const tabs = viewsOf(pass).map(({ name, title }) =>
      button({ name, "aria-pressed": String(name === shown) }, () => update({ [this.#viewField]: name }), title),
    );
    const types = html("span", { class: "dialect", title: page.dialects[pass.out].summary }, `${pass.in.join(", ")} → ${pass.out}`.trim());
    this.#head.replaceChildren(
      html(
        "div",
        { class: "title" },
        html("h2", {}, pass.name),
        types,
        html("p", { title: pass.summary }, pass.summary),
        this.#pinButton(),
      ),
      html("div", { class: "tabs", role: "group", "aria-label": "Views" }, ...tabs, ...figurePicker(plan)),
    );
    if (pass.verdict) this.#head.append(html("pre", { class: "verdict", role: "alert" }, pass.verdict.trimEnd()));
    if (focused) /** @type {HTMLElement | null} */ (this.#head.querySelector(`[name="${focused}"]`))?.focus();
  }

  #pinButton() {
    if (this.#passField === "pinned") return button({ name: "pin", title: "Close this pane (p)" }, togglePin, "Unpin");
    return button({ name: "pin", title: "Keep this pass in sight, to compare (p)", hidden: state.pinned >= 0 }, togglePin, "Pin");
  }
}

export function togglePin() {
  update(state.pinned < 0 ? { pinned: state.pass, pinnedView: state.view } : { pinned: -1 });
}

/** @param {Plan} plan */
function figurePicker({ figures = [], figure }) {
  if (figures.length < 2) return [];
  const options = figures.map((name) => html("option", { value: name, selected: name === figure }, name));
  const picker = html("select", { name: "figure", "aria-label": "Picture" }, ...options);
  picker.addEventListener("change", () => update({ figure: picker.value }));
  return [picker];
}
