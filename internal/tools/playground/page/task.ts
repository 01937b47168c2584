// Runs nano's commands for a pane: shows the command line and how it went, and has the button that runs or stops it.

import { byId } from "../../explain/page/dom.js";
import { messageOf, typingPause } from "./controls";
import { Cancelled, type Nano, type Write } from "./nano";
import type { Requests } from "./protocol";

export interface Outcome {
  status: number;
  stdout: string;
  stderr: string;
}

/** How some work ended, in a few words. */
export interface Ending {
  text: string;
  isGood: boolean;
}

export interface Work {
  /** Its key says what the result depends on. Work is not done again while that stays the same. */
  key: string;
  args: string[];
  perform(): Promise<Ending>;
  fail(message: string): void;
}

export class Task {
  #nano: Nano;
  #pane: HTMLElement;
  #prefix: string;
  #work?: Work;
  #timer = 0;

  /** @param prefix starts the ids of the pane's button, command and status. */
  constructor(nano: Nano, pane: HTMLElement, prefix: string) {
    this.#nano = nano;
    this.#pane = pane;
    this.#prefix = prefix;
    this.#part("go").addEventListener("click", () => (pane.ariaBusy === "true" ? this.#stop() : this.#start()));
  }

  request(work: Work) {
    if (work.key === this.#work?.key) return;
    this.#work = work;
    this.#part("command").textContent = ["nano", ...work.args.map(quoted)].join(" ");
    this.#nano.cancel();
    this.#show("Working…", "busy");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#start(), typingPause);
  }

  /** Leaves off, as when the pane goes out of sight. */
  forget() {
    if (this.#pane.ariaBusy !== "true") return;
    this.#stop();
    this.#work = undefined;
  }

  async command(request: Requests["command"], write?: Write): Promise<Outcome> {
    const output = { stdout: "", stderr: "" };
    const status = await this.#nano.ask("command", request, (stream, text) => {
      output[stream] += text;
      write?.(stream, text);
    });
    return { status, ...output };
  }

  async #start() {
    const work = this.#work;
    if (!work) return;
    this.#show("Working…", "busy");
    const began = performance.now();
    try {
      const { text, isGood } = await work.perform();
      this.#show(`${text} · ${((performance.now() - began) / 1000).toFixed(2)} s`, isGood ? "good" : "bad");
    } catch (error) {
      if (error instanceof Cancelled) return;
      work.fail(messageOf(error));
      this.#show("Failed", "bad");
    }
  }

  #stop() {
    clearTimeout(this.#timer);
    this.#nano.cancel(0);
    this.#show("Stopped", "bad");
  }

  #show(text: string, mood: "busy" | "good" | "bad") {
    this.#pane.ariaBusy = String(mood === "busy");
    this.#part("go").textContent = mood === "busy" ? "Stop" : "Run";
    this.#part("status").textContent = text;
    this.#part("status").className = mood;
  }

  #part(name: string) {
    return byId(this.#prefix + name);
  }
}

/** Writes an argument as a shell would need it. */
function quoted(argument: string) {
  return /^[\w./=-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;
}
