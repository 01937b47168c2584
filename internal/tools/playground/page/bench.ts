// The workbenches of regexes and grammars: a form for nano regex or nano grammar, and the answer with its picture and its steps.

import { button, byId, html } from "../../explain/page/dom.js";
import { fill, oneOf } from "./controls";
import { renderMarkdown } from "./markdown";
import type { Nano } from "./nano";
import type { Catalogue, Question } from "./protocol";
import { type Choices, state, update } from "./state";
import { type Ending, Task } from "./task";

const grammars = {
  Expressions: { grammar: "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n", sentence: "id + id * id" },
  "Dangling else": { grammar: "S -> if c then S | if c then S else S | a\n", sentence: "if c then if c then a else a" },
  "LALR, not SLR": { grammar: "S -> L = R | R\nL -> * R | id\nR -> L\n", sentence: "* id = id" },
  Brackets: { grammar: "S -> ( S ) S | ε\n", sentence: "( ( ) ) ( )" },
};

const regexes = {
  "Ends in abb": { regex: "(a|b)*abb", otherRegex: "(a|b)*b", text: "babb" },
  "Third from the end": { regex: "(a|b)*a(a|b){2}", otherRegex: "(a|b)*a(a|b)(a|b)", text: "babb" },
  Numbers: { regex: "[0-9]+(\\.[0-9]+)?", otherRegex: "[0-9.]+", text: "3.14" },
};

const statusMistake = 2;

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export class Bench {
  #task: Task;
  #catalogue: Catalogue;
  #result = byId("bench-result");
  #controls = new Map<keyof Choices, Control>();
  #forms: Record<string, HTMLElement>;
  #mode = "";

  constructor(nano: Nano, catalogue: Catalogue) {
    this.#task = new Task(nano, byId("answer"), "bench-");
    this.#catalogue = catalogue;
    const text = () => html("input", { type: "text", spellcheck: "false", autocapitalize: "off", autocomplete: "off" });
    const regex = html(
      "div",
      {},
      this.#field("regexQuestion", "Question", html("select")),
      this.#field("regex", "Regex", text()),
      this.#field("otherRegex", "Second regex", text()),
      this.#field("text", "Text", text()),
      this.#field("regexMethod", "Method", html("select")),
      this.#field("regexNotation", "Notation", html("select")),
      examples(regexes, { regexNotation: "nano" }),
      hint("r|s  r&s  rs  r*  r+  r?  r{n,m}  ~(r)  .  [a-z]", "In the textbook's notation, + is union, and ε and ∅ are at hand."),
    );
    const grammar = html(
      "div",
      {},
      this.#field("grammarQuestion", "Question", html("select")),
      this.#field("grammar", "Grammar", html("textarea", { rows: 9, spellcheck: "false", autocapitalize: "off", wrap: "off" })),
      this.#field("sentence", "Sentence", text()),
      this.#field("grammarMethod", "Method", html("select")),
      examples(grammars),
      hint("S -> a S b | ε", "Or paste BNF, EBNF, or a file for yacc, bison, CUP, Menhir or ANTLR."),
    );
    this.#forms = { regex, grammar };
    byId("bench-form").append(regex, grammar);
    byId("bench-form").addEventListener("submit", (event) => event.preventDefault());
  }

  #field(key: keyof Choices, label: string, control: Control) {
    control.id = key;
    control.addEventListener("input", () => update({ [key]: control.value }));
    this.#controls.set(key, control);
    return html("label", {}, html("span", {}, label), control);
  }

  hide() {
    this.#task.forget();
  }

  draw(mode: "regex" | "grammar") {
    for (const [name, form] of Object.entries(this.#forms)) form.hidden = name !== mode;
    if (mode !== this.#mode) this.#result.replaceChildren();
    this.#mode = mode;
    const question = this.#drawMenus(mode);
    const { operands } = question;
    const unused = {
      otherRegex: operands[1] !== "RE",
      text: operands[1] !== "TEXT",
      sentence: operands[1] !== "SENTENCE",
      [`${mode}Method`]: question.methods.length === 0,
    };
    for (const [key, control] of this.#controls) {
      if (control.value !== state[key]) control.value = state[key];
      control.closest("label")?.toggleAttribute("hidden", Boolean(unused[key]));
    }

    const method = state[`${mode}Method`];
    const flags = [mode, question.name, "--steps", ...(method ? [`--method=${method}`] : [])];
    if (mode === "regex" && state.regexNotation !== "nano") flags.push(`--notation=${state.regexNotation}`);
    const second = operands[1] === "RE" ? state.otherRegex : state.text;
    const values = (mode === "regex" ? [state.regex, second] : ["-", state.sentence]).slice(0, operands.length);
    const stdin = mode === "grammar" ? state.grammar : "";
    this.#task.request({
      key: JSON.stringify([flags, values, stdin]),
      args: [...flags, "--", ...values],
      perform: () => this.#ask(flags, values, stdin),
      fail: (message) => this.#result.replaceChildren(html("p", { class: "notice" }, message)),
    });
  }

  #drawMenus(mode: "regex" | "grammar"): Question {
    const offer = (key: keyof Choices, values: string[], labels = values) => {
      state[key] = oneOf(values, state[key]);
      const menu = this.#controls.get(key);
      const choices = values.map((value, i) => ({ value, label: labels[i] }));
      if (menu instanceof HTMLSelectElement) fill(menu, choices, state[key]);
    };
    const questions = this.#catalogue[mode];
    const names = questions.map(({ name }) => name);
    const summaries = questions.map(({ summary }) => summary);
    offer(`${mode}Question`, names, summaries);
    const question = questions[names.indexOf(state[`${mode}Question`])];
    // An empty method is the question's own first choice, so that it stays so when the question changes.
    offer(`${mode}Method`, ["", ...question.methods.slice(1)], question.methods);
    offer("regexNotation", ["nano", "textbook"]);
    return question;
  }

  async #ask(flags: string[], operands: string[], stdin: string): Promise<Ending> {
    const answerIn = (format: string) =>
      this.#task.command({ language: "tiger", args: [...flags, `--format=${format}`, "--", ...operands], stdin });
    const { status, stdout, stderr } = await answerIn("markdown");
    const complaints = stderr ? [html("pre", { class: "stderr" }, stderr)] : [];
    if (status >= statusMistake) {
      this.#result.replaceChildren(...complaints);
      return { text: "The question has a mistake", isGood: false };
    }
    // A picture may take much longer than the words, so the last one holds its place meanwhile.
    const figure = this.#result.querySelector("figure") ?? html("figure");
    figure.ariaBusy = "true";
    this.#result.replaceChildren(...complaints, figure, ...renderMarkdown(stdout));
    const svg = (await answerIn("svg")).stdout;
    // As an image, a picture can run nothing, whatever its labels hold.
    const picture = html("img", { alt: "A picture of the answer", src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
    const zoom = button({ type: "button", title: "Full size, or fitted" }, () => picture.classList.toggle("whole"), picture);
    figure.replaceChildren(...(svg ? [zoom] : []));
    figure.ariaBusy = "false";
    return { text: status === 0 ? "Done" : "The answer is no", isGood: status === 0 };
  }
}

function examples(all: Record<string, Partial<Choices>>, shared: Partial<Choices> = {}) {
  const buttons = Object.entries(all).map(([name, example]) => button({ type: "button" }, () => update({ ...shared, ...example }), name));
  return html("p", { class: "examples" }, html("span", { class: "aside" }, "Try"), ...buttons);
}

function hint(code: string, text: string) {
  return html("p", { class: "aside" }, html("code", {}, code), html("br"), text);
}
