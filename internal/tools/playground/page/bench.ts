// The workbenches of regexes and grammars: the answer to a form's question, with its picture and its steps.

import { button, byId, html } from "../../explain/page/dom.js";
import { Form, type Mode } from "./form";
import { renderMarkdown } from "./markdown";
import type { Nano } from "./nano";
import type { Catalogue } from "./protocol";
import { type Ending, Task } from "./task";

const statusMistake = 2;

export class Bench {
  #task: Task;
  #form: Form;
  #result = byId("bench-result");
  #mode = "";

  constructor(nano: Nano, catalogue: Catalogue) {
    this.#task = new Task(nano, byId("answer"), "bench-");
    this.#form = new Form(catalogue);
  }

  hide() {
    this.#task.forget();
  }

  draw(mode: Mode) {
    if (mode !== this.#mode) this.#result.replaceChildren();
    this.#mode = mode;
    const { flags, operands, stdin } = this.#form.draw(mode);
    this.#task.request({
      key: JSON.stringify([flags, operands, stdin]),
      args: operands.length > 0 ? [...flags, "--", ...operands] : flags,
      perform: () => this.#ask(flags, operands, stdin),
      fail: (message) => this.#result.replaceChildren(html("p", { class: "notice" }, message)),
    });
  }

  async #ask(flags: string[], operands: string[], stdin: string): Promise<Ending> {
    const answerIn = (format: string) =>
      this.#task.command({ language: "tiger", args: [...flags, `--format=${format}`, "--", ...operands], stdin });
    // A regex's syntax tree is the one answer that has no form in Markdown.
    const isPlain = flags[0] === "regex" && flags[1] === "parse";
    const { status, stdout, stderr } = await answerIn(isPlain ? "text" : "markdown");
    const complaints = stderr ? [html("pre", { class: "stderr" }, stderr)] : [];
    if (status >= statusMistake) {
      this.#result.replaceChildren(...complaints);
      return { text: "The question has a mistake", isGood: false };
    }
    // A picture may take much longer than the words, so the last one holds its place meanwhile.
    const figure = this.#result.querySelector("figure") ?? html("figure");
    figure.ariaBusy = "true";
    const blocks = isPlain ? [html("pre", {}, stdout)] : renderMarkdown(stdout);
    // nano concludes after its steps, which suits a terminal. Here that would be out of sight.
    const conclusion = blocks.at(-1) instanceof HTMLParagraphElement ? blocks.splice(-1) : [];
    conclusion[0]?.classList.add("verdict", status === 0 ? "plain" : "bad");
    this.#result.replaceChildren(...complaints, ...conclusion, figure, ...blocks);
    const svg = (await answerIn("svg")).stdout;
    // As an image, a picture can run nothing, whatever its labels hold.
    const picture = html("img", { alt: "A picture of the answer", src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
    const zoom = button({ type: "button", title: "Full size, or fitted" }, () => picture.classList.toggle("whole"), picture);
    figure.replaceChildren(...(svg ? [zoom] : []));
    figure.ariaBusy = "false";
    return { text: status === 0 ? "Done" : "The answer is no", isGood: status === 0 };
  }
}
