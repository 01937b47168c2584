// The small parts that the page is made of. Like explain's page, it makes elements only of nodes and text.

import { button, byId, html } from "../../explain/page/dom.js";

/** Finds an element of index.html, of a known class. */
export function find<E extends HTMLElement>(id: string, type: new () => E): E {
  const element = byId(id);
  if (!(element instanceof type)) throw new Error(`${id} is not a ${type.name}`);
  return element;
}

export interface Choice {
  value: string;
  label?: string;
  group?: string;
}

/** Gives a menu its choices. One that has them already is left alone, since it may be open. */
export function fill(menu: HTMLSelectElement, choices: Choice[], chosen: string) {
  const key = JSON.stringify(choices);
  if (menu.dataset.choices !== key) {
    menu.dataset.choices = key;
    menu.replaceChildren();
    for (const [label, members] of Map.groupBy(choices, ({ group }) => group)) {
      const options = members.map(({ value, label }) => html("option", { value }, label ?? value));
      menu.append(...(label ? [html("optgroup", { label }, ...options)] : options));
    }
  }
  menu.value = chosen;
}

/** Makes a row of buttons, and gives the function that shows which is pressed. */
export function tabs(parent: HTMLElement, labels: Record<string, string>, choose: (name: string) => void) {
  const buttons = Object.entries(labels).map(([name, label]) => button({ type: "button", name }, () => choose(name), label));
  parent.append(...buttons);
  return (chosen: string) => {
    for (const each of buttons) each.ariaPressed = String(each.name === chosen);
  };
}

/** Adds a warning to those that stay until they are closed. Without one, it closes them. */
export function warn(text?: string) {
  if (text) byId("warnings").append(html("p", {}, text));
  else byId("warnings").replaceChildren();
}

let toastTimer = 0;

export function toast(text: string) {
  const element = byId("toast");
  element.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => element.replaceChildren(), 2000 + 50 * text.length);
}

export function messageOf(error: unknown) {
  return error instanceof Error ? error.message : String(error);
}

/** How many milliseconds after the last key the work starts. */
export const typingPause = 120;
