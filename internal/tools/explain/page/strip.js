// The pipeline, in two rows. The overview has a tick for every pass, and always fits. The strip names them.

/** @import { Pass } from "./model" */
import { page } from "./data.js";
import { button, byId, html } from "./dom.js";
import { state, update } from "./state.js";

/** A group of more passes than this is one button, until a pass of it is shown. Then it has the strip to itself. */
const longestOpenGroup = 8;

export class Strip {
  #element = byId("strip");
  #buttons = page.passes.map(passButton);
  #ticks = page.passes.map(tick);
  /** @type {{element: HTMLElement, members: number[]}[]} */
  #longGroups = [];
  #centred = "";

  constructor() {
    for (const members of groupsByDialect()) this.#addGroup(members);
    // A mouse has only one wheel.
    this.#element.addEventListener("wheel", (event) => this.#element.scrollBy(event.deltaY, 0), { passive: true });
    this.#element.addEventListener("scroll", () => this.#countHidden());
    for (const [id, pages] of Object.entries({ earlier: -0.7, later: 0.7 })) {
      byId(id).addEventListener("click", () => this.#element.scrollBy({ left: pages * this.#element.clientWidth, behavior: "smooth" }));
    }
  }

  /** @param {number[]} members */
  #addGroup(members) {
    const { out } = page.passes[members[0]];
    const dialect = html("span", { class: "dialect", title: page.dialects[out].summary }, out);
    const ticks = html("div", { class: "ticks" }, ...members.map((i) => this.#ticks[i]));
    const inOverview = html("div", { class: "group" }, dialect, ticks);
    inOverview.style.flexGrow = String(members.length);
    byId("overview").append(inOverview);

    const element = html("div", { class: "group" }, ...members.map((i) => this.#buttons[i]));
    this.#element.append(element);
    if (members.length <= longestOpenGroup) return;
    element.classList.add("long");
    element.append(groupButton(members));
    this.#longGroups.push({ element, members });
  }

  /** The button at each end says how many buttons lie beyond it. */
  #countHidden() {
    const { left, right } = this.#element.getBoundingClientRect();
    const boxes = Array.from(this.#element.querySelectorAll("button"), (element) => element.getBoundingClientRect());
    const shown = boxes.filter((box) => box.width > 0);
    const earlier = shown.filter((box) => box.left < left - 1).length;
    const later = shown.filter((box) => box.right > right + 1).length;
    Object.assign(byId("earlier"), { textContent: `‹\n${earlier || " "}`, disabled: earlier === 0 });
    Object.assign(byId("later"), { textContent: `›\n${later || " "}`, disabled: later === 0 });
  }

  draw() {
    const hadFocus = this.#element.contains(document.activeElement);
    for (const [i, element] of this.#buttons.entries()) {
      for (const marked of [element, this.#ticks[i]]) {
        marked.setAttribute("aria-current", String(i === state.pass));
        marked.classList.toggle("pinned", i === state.pinned);
      }
      element.tabIndex = i === state.pass ? 0 : -1;
    }
    for (const { element, members } of this.#longGroups) element.classList.toggle("open", members.includes(state.pass));
    this.#countHidden();
    if (this.#centred === `${state.pass} ${innerWidth}`) return;
    this.#centred = `${state.pass} ${innerWidth}`;
    const current = this.#buttons[state.pass];
    if (hadFocus) current.focus({ preventScroll: true });
    current.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.#countHidden();
  }
}

/** Gives the indexes of each run of passes that give the same dialect. */
function groupsByDialect() {
  /** @type {number[][]} */
  const groups = [];
  for (const [i, pass] of page.passes.entries()) {
    if (pass.out !== page.passes[i - 1]?.out) groups.push([]);
    groups[groups.length - 1].push(i);
  }
  return groups;
}

/** @param {number[]} members */
function groupButton(members) {
  const changed = members.filter((i) => page.passes[i].changed);
  const failed = members.find((i) => page.passes[i].verdict);
  return button(
    { class: failed === undefined ? "several" : "several failed", title: "Show these passes", tabindex: -1 },
    () => update({ pass: failed ?? members[0] }),
    html("b", {}, `${members.length} passes to ${page.passes[members[0]].out}`),
    html("small", {}, `${changed.length} changed something`),
  );
}

/**
 * @param {Pass} pass
 * @param {number} index
 */
function passButton(pass, index) {
  const [status, figures] = statusOf(pass);
  return button(
    { class: `pass ${status}`, name: pass.name, title: tooltip(pass), "aria-label": `${pass.name}, ${figures}` },
    showOrPin(index),
    html("b", {}, pass.name),
    html("small", {}, figures),
  );
}

/**
 * @param {Pass} pass
 * @param {number} index
 */
function tick(pass, index) {
  const [status] = statusOf(pass);
  return button({ class: `tick ${status}`, title: tooltip(pass), tabindex: -1 }, showOrPin(index));
}

/** @param {number} index */
function showOrPin(index) {
  return (/** @type {MouseEvent} */ event) => update(event.shiftKey ? { pinned: index } : { pass: index });
}

/** @param {Pass} pass */
function tooltip(pass) {
  const [, figures] = statusOf(pass);
  return `${pass.name} (${figures})\n${pass.summary}\nShift-click to pin.`;
}

/** @param {Pass} pass */
function statusOf({ verdict, listing, changed, micros, size }) {
  const time = micros < 1000 ? `${micros} µs` : `${(micros / 1000).toFixed(micros < 10_000 ? 1 : 0)} ms`;
  if (verdict) return ["failed", "✗ went wrong"];
  if (listing < 0) return ["unreached", "not run"];
  return changed ? ["changed", `${time} · ${size.toLocaleString("en")}`] : ["unchanged", `${time} · same`];
}
