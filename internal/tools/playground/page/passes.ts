// The page of nano explain, just as the command writes it, in a frame that can reach nothing of this page.
// The two tell each other of the frame's address, which holds its view and its selection.

import { byId, html } from "../../explain/page/dom.js";
import type { Span } from "./protocol";
import { state, update } from "./state";

export class Passes {
  #frame?: HTMLIFrameElement;
  #url = "";
  /** The address that the frame has. */
  #shown = "";

  /** @param picked is told where something that was picked in the frame came from, and which rule made it. */
  constructor(picked: (source: Span | undefined, rule: string | null) => void) {
    addEventListener("message", ({ source, data }) => {
      if (source !== this.#frame?.contentWindow || typeof data !== "string") return;
      const fields = new URLSearchParams(data.slice(1));
      const before = new URLSearchParams(state.passes);
      state.theme = fields.get("theme") ?? "";
      fields.delete("theme");
      state.passes = String(fields);
      this.#shown = address();
      update();
      if (["at", "rule"].every((key) => fields.get(key) === before.get(key))) return;
      const [from, to] = (fields.get("at") ?? "").split("-").map(Number);
      picked(from < to ? { from, to } : undefined, fields.get("rule"));
    });
  }

  show(page: string) {
    URL.revokeObjectURL(this.#url);
    this.#url = URL.createObjectURL(new Blob([page], { type: "text/html" }));
    this.#shown = address();
    // A new frame, since a new address in the old one would be a step in the browser's history.
    this.#frame = html("iframe", { title: "The passes", sandbox: "allow-scripts", src: this.#url + this.#shown });
    byId("passes").replaceChildren(this.#frame);
  }

  /** Has the frame follow the state. */
  draw() {
    if (this.#shown === address()) return;
    this.#shown = address();
    this.#frame?.contentWindow?.postMessage(this.#shown, "*");
  }
}

function address() {
  return `#${state.passes}&theme=${encodeURIComponent(state.theme)}`;
}

/** Gives the frame's address with nothing selected, and then with some fields changed. */
export function reselected(changes: Record<string, string> = {}) {
  const fields = new URLSearchParams(state.passes);
  for (const key of ["at", "rule", "in", "mark"]) fields.delete(key);
  for (const [key, value] of Object.entries(changes)) fields.set(key, value);
  return String(fields);
}
