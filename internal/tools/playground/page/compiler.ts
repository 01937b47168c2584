// The main workbench: a program and its compiler's specs, each in an editor, with their problems and the results.

import { button, byId, html } from "../../explain/page/dom.js";
import { fromBase64 } from "./bytes";
import { fill, find, messageOf, toast, typingPause } from "./controls";
import { Editor } from "./editor";
import { Files } from "./files";
import { Guide } from "./guide";
import { isFileName } from "./link";
import { Cancelled, type Nano } from "./nano";
import { Passes, reselected } from "./passes";
import type { Checked, Problem, Span } from "./protocol";
import { offsetOf, type Place, parsePlace } from "./report";
import { Results } from "./results";
import { restrict, state, update } from "./state";

type Role = "program" | "spec";

export class Compiler {
  #checker: Nano;
  #languages: string[];
  #files: Files;
  #results: Results;
  #guide = new Guide((span) => this.#editors.spec.point(span));
  #editors: Record<Role, Editor>;
  #loading = "";
  #checkKey = "";
  #checkTimer = 0;

  /** The checker has a worker to itself, so that errors show while a program runs. */
  static async start(checker: Nano, runner: Nano, languages: string[]) {
    restrict("language", languages);
    return new Compiler(checker, runner, languages, await loadFiles(checker, state.language));
  }

  constructor(checker: Nano, runner: Nano, languages: string[], files: Files) {
    this.#checker = checker;
    this.#languages = languages;
    this.#files = files;
    this.#editors = { program: this.#newEditor("program"), spec: this.#newEditor("spec") };
    const navigator = { has: (file: string) => this.#roleOf(file) !== undefined, open: (place: Place) => this.#open(place) };
    this.#results = new Results(runner, new Passes((source, rule) => this.#follow(source, rule)), navigator);
    const language = find("language", HTMLSelectElement);
    language.addEventListener("change", () => update({ language: language.value, lesson: "", passes: reselected() }));
    byId("download").addEventListener("click", () => this.#download().catch((error) => toast(messageOf(error))));
  }

  #newEditor(role: Role) {
    const menu = find(role, HTMLSelectElement);
    menu.addEventListener("change", () => update({ [role]: menu.value, passes: reselected() }));
    byId(`new-${role}`).addEventListener("click", () => this.#addFile(role));
    byId(`restore-${role}`).addEventListener("click", () => {
      const isAdded = this.#files.original(state[role]) === undefined;
      if (isAdded && !confirm(`Delete ${state[role]}?`)) return;
      this.#files.restore(state[role]);
      menu.focus(); // the button is about to be disabled, and would drop the focus
      update({ passes: reselected() });
    });
    return new Editor(byId(`${role}-editor`), role === "program" ? "The program" : "The spec", {
      edited: (text) => {
        this.#files.write(state[role], text);
        if (role === "program") this.#editors.program.point();
        update({ passes: reselected() });
      },
      selected: ({ from, to }) => {
        if (role !== "program" || state.tab !== "explain" || from === to) return;
        this.#editors.program.point();
        update({ passes: reselected({ at: `${from}-${to}` }) });
      },
    });
  }

  hide() {
    this.#results.hide();
  }

  draw() {
    restrict("language", this.#languages);
    const languages = this.#languages.map((value) => ({ value }));
    fill(find("language", HTMLSelectElement), languages, state.language);
    const isLoading = state.language !== this.#files.language;
    byId("compiler").ariaBusy = String(isLoading);
    for (const role of ["program", "spec"]) byId(`${role}-editor`).inert = isLoading;
    if (isLoading) {
      this.#loadLanguage(state.language).catch((error) => toast(messageOf(error)));
      return;
    }
    const files = this.#files;
    const own = `languages/${files.language}/`;
    restrict("program", files.programs);
    restrict("spec", [`${own}grammar.yaml`, ...files.specs]);
    restrict("opt", ["0", "1", "2"]);
    restrict("target", ["", ...files.folder.targets.slice(1)]);
    this.#drawFile("program", files.programs, (name) => (files.folder.rejected.includes(name) ? "With mistakes" : "Programs"));
    const specs = files.specs.toSorted((a, b) => Number(b.startsWith(own)) - Number(a.startsWith(own)));
    this.#drawFile("spec", specs, (name) => name.replace(/\/?[^/]*$/, ""));
    this.#guide.draw(files);
    this.#check();
    this.#results.draw(files);
  }

  async #loadLanguage(language: string) {
    if (this.#loading === language) return;
    this.#loading = language;
    const files = await loadFiles(this.#checker, language).finally(() => {
      this.#loading = "";
    });
    if (state.language !== language) return;
    this.#files = files;
    update();
  }

  #drawFile(role: Role, names: string[], groupOf: (name: string) => string) {
    const files = this.#files;
    const name = state[role];
    const labelOf = (each: string) =>
      (role === "program" ? each.replace(/^tests\//, "") : each) +
      (files.isEdited(each) && files.original(each) !== undefined ? " (edited)" : "");
    const choices = names.map((value) => ({ value, label: labelOf(value), group: groupOf(value) }));
    fill(find(role, HTMLSelectElement), choices, name);
    const restore = find(`restore-${role}`, HTMLButtonElement);
    restore.disabled = !files.isEdited(name);
    restore.textContent = files.original(name) === undefined ? "Delete" : "Restore";
    this.#editors[role].show(`${files.language}/${name}`, files.read(name));
  }

  #addFile(role: Role) {
    const extension = role === "program" ? this.#files.extension : ".yaml";
    const answer = prompt("The new file's name", `mine${extension}`)?.trim();
    if (!answer) return;
    const name = answer.endsWith(extension) ? answer : answer + extension;
    if (!isFileName(`${state.language}/${name}`)) {
      toast("A file's name has letters, digits and _ . - with / between folders.");
      return;
    }
    if (!this.#roleOf(name)) this.#files.write(name, role === "program" ? "" : "version: 1\n");
    this.#reveal(name, { from: Infinity, to: Infinity });
  }

  #check() {
    const request = { ...this.#files.workspace, program: state.program, opt: Number(state.opt), target: state.target };
    const key = JSON.stringify([request, state.spec]);
    if (key === this.#checkKey) return;
    this.#checkKey = key;
    this.#checker.cancel();
    byId("problems").ariaBusy = "true";
    clearTimeout(this.#checkTimer);
    this.#checkTimer = setTimeout(async () => {
      try {
        const checked = await this.#checker.ask("check", request);
        if (request.language === state.language) this.#showProblems(checked);
      } catch (error) {
        if (error instanceof Cancelled) return;
        this.#showProblems({
          tokens: null,
          problems: [{ file: "", from: 0, to: 0, message: messageOf(error), notes: [], warning: false }],
        });
      }
    }, typingPause / 2);
  }

  #showProblems({ problems, tokens }: Checked) {
    if (tokens) this.#editors.program.colour(tokens);
    for (const role of ["program", "spec"] as const) this.#editors[role].underline(problems.filter(({ file }) => file === state[role]));
    const rows = problems.map((problem) => this.#problemRow(problem));
    byId("problems").replaceChildren(...(rows.length > 0 ? rows : [html("p", { class: "good" }, "No errors")]));
    byId("problems").ariaBusy = "false";
  }

  #problemRow({ file, from, to, message, notes, warning }: Problem) {
    const row = html("p", { class: warning ? "warning" : "bad" }, message, ...notes.map((note) => html("span", { class: "aside" }, note)));
    if (this.#roleOf(file)) {
      const line = this.#files.read(file).slice(0, from).split("\n").length;
      row.prepend(button({ type: "button", class: "place" }, () => this.#reveal(file, { from, to }), `${file}:${line}`));
    } else if (file) {
      row.prepend(`${file}: `);
    }
    return row;
  }

  #roleOf(file: string): Role | undefined {
    if (this.#files.programs.includes(file)) return "program";
    return this.#files.specs.includes(file) ? "spec" : undefined;
  }

  #open(place: Place) {
    const from = offsetOf(this.#files.read(place.file), place);
    this.#reveal(place.file, { from, to: from })?.point({ from, to: from });
  }

  /** Opens a file, with the cursor at a place. */
  #reveal(file: string, span: Span) {
    const role = this.#roleOf(file);
    if (!role) return undefined;
    update({ [role]: file, layout: "" });
    this.#editors[role].focus(span);
    return this.#editors[role];
  }

  /** Shows where something that was picked among the passes came from, and opens the rule that made it. */
  #follow(source: Span | undefined, rule: string | null) {
    this.#editors.program.point(source);
    const place = parsePlace(rule ?? "");
    if (this.#roleOf(place.file) !== "spec") return;
    update({ spec: place.file });
    const from = offsetOf(this.#files.read(place.file), place);
    this.#editors.spec.point({ from, to: from });
  }

  async #download() {
    const { language, workspace } = this.#files;
    const archive = fromBase64(await this.#checker.ask("archive", workspace));
    const href = URL.createObjectURL(new Blob([archive], { type: "application/zip" }));
    html("a", { href, download: `my-${language}.zip` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    toast(`Unpack it, and in my-${language} try: nano run ${state.program} -p .`);
  }
}

async function loadFiles(nano: Nano, language: string) {
  return new Files(language, await nano.ask("folder", { language }));
}
