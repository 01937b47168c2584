// Elements are made only here, and their children only of nodes and text, so no text is ever read as markup.

/** @typedef {Record<string, string | number | boolean>} Attributes */
/** @typedef {Node | string} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes one that is false is left out
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/**
 * @param {Attributes} attributes
 * @param {(event: MouseEvent) => void} press
 * @param {Child[]} children
 */
export function button(attributes, press, ...children) {
  const element = html("button", attributes, ...children);
  element.addEventListener("click", press);
  return element;
}

/**
 * Gives one of the style sheet's ten colours, as a class.
 * @param {number} number
 */
export function hueOf(number) {
  return `hue-${number % 10}`;
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no element ${id}`);
  return element;
}

/** @param {string} text */
export function notice(text) {
  return html("p", { class: "notice" }, text);
}

/**
 * Scrolls an element to the middle of its pane, unless it is in sight already.
 * @param {Element} element
 */
export function bringIntoSight(element) {
  const pane = element.closest(".scroll");
  if (!pane) return;
  const [box, frame] = [element.getBoundingClientRect(), pane.getBoundingClientRect()];
  const margin = frame.height / 8;
  if (box.top < frame.top || box.top > frame.bottom - margin) pane.scrollTop += box.top - frame.top - 2 * margin;
  if (box.right < frame.left || box.left > frame.right) pane.scrollLeft += box.left - frame.left - frame.width / 2;
}

/**
 * Scrolls an element as near to the middle of its pane as it goes. One that is too tall shows its top.
 * @param {Element} element
 */
export function centre(element) {
  const pane = element.closest(".scroll");
  if (!pane) return;
  const [box, frame] = [element.getBoundingClientRect(), pane.getBoundingClientRect()];
  pane.scrollLeft += box.left - frame.left - (frame.width - box.width) / 2;
  pane.scrollTop += box.top - frame.top - Math.max(frame.height - box.height, frame.height / 8) / 2;
}

/**
 * Gives the first index at which a test holds, of a list in which it then holds to the end.
 * @template T
 * @param {ArrayLike<T>} list
 * @param {(item: T) => boolean} test
 */
export function firstWhere(list, test) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(list[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
