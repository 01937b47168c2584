// The forms that put a question to nano regex or nano grammar. Which fields a question has, the command line itself tells.

import { button, byId, html } from "../../explain/page/dom.js";
import type { Choices } from "./choices";
import { fill } from "./controls";
import type { Catalogue, Flag, Question } from "./protocol";
import { restrict, state, update } from "./state";

export type Mode = "regex" | "grammar";
type Key = keyof Choices;
type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** For each flag, the choice that holds it and its label. The page itself gives --steps, --format and --file. */
const flagFields: Record<Mode, Record<string, [Key, string]>> = {
  regex: {
    method: ["regexMethod", "Method"],
    from: ["regexFrom", "First DFA"],
    notation: ["regexNotation", "Notation"],
    alphabet: ["regexAlphabet", "Alphabet"],
    mode: ["regexMode", "Scanner's mode"],
  },
  grammar: {
    transform: ["grammarTransform", "Remove left recursion and factor first"],
    rightmost: ["grammarRightmost", "Rightmost derivation"],
    deep: ["grammarDeep", "Look inside nonterminals"],
    table: ["grammarTable", "Show even a long table"],
    method: ["grammarMethod", "Method"],
    first: ["grammarFirst", "FIRST of"],
    conflicts: ["grammarConflicts", "At most"],
    "max-length": ["grammarMaxLength", "Tokens"],
    notation: ["grammarNotation", "Notation"],
    start: ["grammarStart", "Start symbol"],
  },
};

const placeholders: Partial<Choices> = { regexAlphabet: "ab, or [a-z]", grammarFirst: "Such as T + E" };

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

const plainTyping = { spellcheck: "false", autocapitalize: "off", autocomplete: "off" };
const line = () => html("input", { type: "text", ...plainTyping });
const lines = () => html("textarea", { rows: 9, wrap: "off", ...plainTyping });

export class Form {
  #catalogue: Catalogue;
  #controls = new Map<Key, Control>();
  #parts: Record<Mode, HTMLElement>;

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
    const regex = html(
      "div",
      {},
      this.#field("regexQuestion", html("select"), "Question"),
      this.#field("regexOperand", html("select"), "About"),
      this.#field("regex", line(), "Regex"),
      this.#field("automaton", lines(), "Automaton"),
      this.#field("otherRegex", line(), "Second regex"),
      this.#field("text", line(), "Text"),
      examples(regexes, { regexOperand: "", regexNotation: "", regexAlphabet: "" }),
      this.#flagFields("regex"),
      hint("r|s  r&s  rs  r*  r+  r?  r{n,m}  ~(r)  .  [a-z]", "In the textbook's notation, + is union, and ε and ∅ are at hand."),
    );
    const grammar = html(
      "div",
      {},
      this.#field("grammarQuestion", html("select"), "Question"),
      this.#field("grammar", lines(), "Grammar"),
      this.#field("sentence", line(), "Sentence"),
      examples(grammars, { grammarNotation: "", grammarStart: "", grammarFirst: "" }),
      this.#flagFields("grammar"),
      hint("S -> a S b | ε", "Or paste BNF, EBNF, or a file for yacc, bison, CUP, Menhir or ANTLR."),
    );
    this.#parts = { regex, grammar };
    byId("bench-form").append(regex, grammar);
    byId("bench-form").addEventListener("submit", (event) => event.preventDefault());
  }

  #field(key: Key, control: Control, ...label: (string | Node)[]) {
    control.id = key;
    control.addEventListener("input", () => update({ [key]: isSwitch(control) ? (control.checked ? "true" : "") : control.value }));
    this.#controls.set(key, control);
    return html("label", {}, html("span", {}, ...label), control);
  }

  /** A label has its flag's name too, since nano's answers speak of flags. */
  #flagFields(mode: Mode) {
    const offered = this.#catalogue[mode].flatMap(({ flags }) => flags);
    const fields = Object.entries(flagFields[mode]).flatMap(([name, [key, label]]) => {
      const flag = offered.find((each) => each.name === name);
      return flag ? [this.#field(key, controlFor(flag, key), label, " ", html("code", {}, `--${name}`))] : [];
    });
    return html("div", { class: "flags" }, ...fields);
  }

  /** Has the form follow the state, and gives the command that it stands for. */
  draw(mode: Mode) {
    for (const [name, part] of Object.entries(this.#parts)) part.hidden = name !== mode;
    for (const control of this.#controls.values()) control.closest("label")?.setAttribute("hidden", "");
    const questions = this.#catalogue[mode];
    const chosen = this.#choose(`${mode}Question`, new Map(questions.map(({ name, summary }) => [name, summary])));
    const question = questions.find(({ name }) => name === chosen) ?? questions[0];

    const flags = [mode, question.name, "--steps"];
    const operands = [];
    let stdin = "";
    if (mode === "grammar") {
      stdin = this.#show("grammar");
      operands.push("-");
    } else if (this.#choose("regexOperand", firstOperands) === "file") {
      stdin = this.#show("automaton");
      flags.push("--file=-");
    } else {
      operands.push(this.#show("regex"));
    }
    const second = secondOperands[question.operands[1]];
    if (second) operands.push(this.#show(second));
    return { flags: [...flags, ...this.#drawFlags(mode, question)], operands, stdin };
  }

  #drawFlags(mode: Mode, question: Question) {
    return Object.entries(flagFields[mode]).flatMap(([name, [key]]) => {
      const flag = question.flags.find((each) => each.name === name);
      if (!flag || (key === "regexMode" && state.regexOperand !== "file")) return [];
      this.#controls.get(key)?.closest("label")?.setAttribute("title", flag.usage);
      if (flag.isSwitch) {
        restrict(key, ["", "true"]);
        return this.#show(key) ? [`--${name}`] : [];
      }
      if (flag.choices.length > 0) {
        // The default is kept as no choice at all, so that another question has its own.
        if (state[key] === flag.default) state[key] = "";
        this.#choose(key, new Map(flag.choices.map((choice) => [choice === flag.default ? "" : choice, choice])));
      }
      return this.#show(key) ? [`--${name}=${state[key]}`] : [];
    });
  }

  /** Shows a menu with a label for each value, and gives the chosen value. */
  #choose(key: Key, labels: Map<string, string>) {
    restrict(key, [...labels.keys()]);
    const menu = this.#controls.get(key);
    const choices = Array.from(labels, ([value, label]) => ({ value, label }));
    if (menu instanceof HTMLSelectElement) fill(menu, choices, state[key]);
    return this.#show(key);
  }

  /** Shows a field, and gives its value. */
  #show(key: Key) {
    const control = this.#controls.get(key);
    control?.closest("label")?.removeAttribute("hidden");
    if (isSwitch(control)) control.checked = state[key] !== "";
    else if (control && control.value !== state[key]) control.value = state[key];
    return state[key];
  }
}

const firstOperands = new Map([
  ["", "A regex"],
  ["file", "An automaton, in YAML, JFLAP or flex"],
]);

const secondOperands: Record<string, Key | undefined> = { RE: "otherRegex", TEXT: "text", SENTENCE: "sentence" };

function isSwitch(control?: Control): control is HTMLInputElement & { type: "checkbox" } {
  return control?.type === "checkbox";
}

function controlFor(flag: Flag, key: Key): Control {
  if (flag.isSwitch) return html("input", { type: "checkbox" });
  if (flag.choices.length > 0) return html("select");
  return Object.assign(line(), { placeholder: placeholders[key] ?? flag.default });
}

function examples(all: Record<string, Partial<Choices>>, shared: Partial<Choices> = {}) {
  const buttons = Object.entries(all).map(([name, example]) => button({ type: "button" }, () => update({ ...shared, ...example }), name));
  return html("p", { class: "examples" }, html("span", { class: "aside" }, "Try"), ...buttons);
}

function hint(code: string, text: string) {
  return html("p", { class: "aside" }, html("code", {}, code), html("br"), text);
}
