// The pipeline, as a strip of passes under the dialects that they give.

/** @import { Pass } from "./model" */
import { page } from "./data.js";
import { button, byId, html } from "./dom.js";
import { state, update } from "./state.js";

export class Strip {
  #element = byId("strip");
  #buttons = page.passes.map(passButton);
  #centred = "";

  constructor() {
    let group = html("div");
    for (const [i, pass] of page.passes.entries()) {
      if (pass.out !== page.passes[i - 1]?.out) {
        group = html("div", { class: "passes" });
        const dialect = html("span", { class: "dialect", title: page.dialects[pass.out].summary }, pass.out);
        this.#element.append(html("div", { class: "group" }, dialect, group));
      }
      group.append(this.#buttons[i]);
    }
    // A mouse has only one wheel.
    this.#element.addEventListener("wheel", (event) => this.#element.scrollBy(event.deltaY, 0), { passive: true });
    this.#element.addEventListener("scroll", () => this.#countHidden());
    for (const [id, pages] of Object.entries({ earlier: -0.7, later: 0.7 })) {
      byId(id).addEventListener("click", () => this.#element.scrollBy({ left: pages * this.#element.clientWidth, behavior: "smooth" }));
    }
  }

  /** The button at each end says how many passes lie beyond it. */
  #countHidden() {
    const { left, right } = this.#element.getBoundingClientRect();
    const boxes = this.#buttons.map((element) => element.getBoundingClientRect());
    const [earlier, later] = [boxes.filter((box) => box.left < left - 1).length, boxes.filter((box) => box.right > right + 1).length];
    Object.assign(byId("earlier"), { textContent: `‹\n${earlier || " "}`, disabled: earlier === 0 });
    Object.assign(byId("later"), { textContent: `›\n${later || " "}`, disabled: later === 0 });
  }

  draw() {
    for (const [i, element] of this.#buttons.entries()) {
      element.setAttribute("aria-current", String(i === state.pass));
      element.classList.toggle("pinned", i === state.pinned);
      element.tabIndex = i === state.pass ? 0 : -1;
    }
    this.#countHidden();
    if (this.#centred === `${state.pass} ${innerWidth}`) return;
    this.#centred = `${state.pass} ${innerWidth}`;
    const current = this.#buttons[state.pass];
    if (this.#element.contains(document.activeElement)) current.focus({ preventScroll: true });
    current.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.#countHidden();
  }
}

/**
 * @param {Pass} pass
 * @param {number} index
 */
function passButton(pass, index) {
  const [status, figures] = statusOf(pass);
  return button(
    { class: `pass ${status}`, name: pass.name, title: `${pass.summary}\nShift-click to pin.` },
    (event) => update(event.shiftKey ? { pinned: index } : { pass: index }),
    html("b", {}, pass.name),
    html("small", {}, figures),
  );
}

/** @param {Pass} pass */
function statusOf({ verdict, listing, changed, micros, size }) {
  const time = micros < 1000 ? `${micros} µs` : `${(micros / 1000).toFixed(micros < 10_000 ? 1 : 0)} ms`;
  if (verdict) return ["failed", "✗ went wrong"];
  if (listing < 0) return ["unreached", "not run"];
  return changed ? ["changed", `${time} · ${size.toLocaleString("en")}`] : ["unchanged", `${time} · same`];
}
