// The pane of results: what nano run, nano blame and nano explain make of the program.

import { button, byId, html } from "../../explain/page/dom.js";
import { fill, find, tabs } from "./controls";
import { type Files, inputOf } from "./files";
import type { Nano } from "./nano";
import { type Passes, reselected } from "./passes";
import type { Requests, Stream } from "./protocol";
import { blameReport, culpritOf, type Navigator, parsePlace, withLinks } from "./report";
import { restrict, state, update } from "./state";
import { type Ending, Task } from "./task";

const labels = { run: "Output", blame: "Blame", explain: "Passes" };

/** A browser has less memory to give than the command line's default, and takes longer over each step. */
const limits: Record<string, string[]> = { run: ["--max-memory=256"], blame: ["--max-steps=20000000"], explain: ["-o", "-"] };

/** For how many milliseconds the last run's output may stand in for that of one that has printed nothing yet. */
const flickerTime = 600;

const statusBrokenPass = 3;

export class Results {
  #task: Task;
  #passes: Passes;
  #navigator: Navigator;
  #result = byId("result");
  #input = find("input", HTMLTextAreaElement);
  #opt = find("opt", HTMLSelectElement);
  #target = find("target", HTMLSelectElement);
  #showTab = tabs(byId("tabs"), labels, (tab) => update({ tab }));
  /** What the pane is showing results of. Those of something else must not linger. */
  #subject = "";

  constructor(nano: Nano, passes: Passes, navigator: Navigator) {
    this.#task = new Task(nano, byId("results"), "");
    this.#passes = passes;
    this.#navigator = navigator;
    this.#opt.addEventListener("change", () => update({ opt: this.#opt.value, passes: reselected() }));
    this.#target.addEventListener("change", () => update({ target: this.#target.value, passes: reselected() }));
    byId("widen").addEventListener("click", () => update({ layout: state.layout === "wide" ? "" : "wide" }));
  }

  hide() {
    this.#task.forget();
  }

  draw(files: Files) {
    restrict("tab", Object.keys(labels));
    this.#showTab(state.tab);
    const subject = [state.tab, files.language, state.program].join(" ");
    if (subject !== this.#subject) this.#show();
    this.#subject = subject;
    byId("widen").ariaPressed = String(state.layout === "wide");
    this.#opt.value = state.opt;
    const targets = files.folder.targets.map((target, i) => ({ value: i === 0 ? "" : target, label: target }));
    fill(this.#target, targets, state.target);

    const stdin = files.read(inputOf(state.program));
    if (this.#input.value !== stdin) this.#input.value = stdin;
    this.#input.oninput = () => {
      files.write(inputOf(state.program), this.#input.value);
      update();
    };
    byId("input-box").hidden = state.tab === "explain";
    this.#passes.draw();

    const options = [...(state.opt === "0" ? [] : [`-O${state.opt}`]), ...(state.target ? [`--target=${state.target}`] : [])];
    const args = [state.tab, state.program, "-p", ".", ...options];
    const request = { ...files.workspace, args: [...args, ...limits[state.tab]], stdin };
    this.#task.request({
      key: JSON.stringify(request),
      args: state.tab === "explain" ? [...args, "-o", "page.html"] : args,
      perform: () => this.#perform(request),
      fail: (message) => this.#show(html("p", { class: "notice" }, message)),
    });
  }

  #perform(request: Requests["command"]) {
    switch (request.args[0]) {
      case "run":
        return this.#run(request);
      case "blame":
        return this.#blame(request);
      default:
        return this.#explain(request);
    }
  }

  #show(...parts: Node[]) {
    byId("passes").hidden = true;
    this.#result.hidden = false;
    this.#result.replaceChildren(...parts);
    this.#result.scrollTop = 0;
  }

  #errors(text: string) {
    return html("pre", { class: "stderr" }, ...withLinks(text, this.#navigator));
  }

  async #run(request: Requests["command"]): Promise<Ending> {
    const output = html("pre", { class: "output" });
    let last: Stream | undefined;
    const write = (stream: Stream, text: string) => {
      if (text === "") return;
      if (!last) this.#show(output);
      if (stream !== last) output.append(html("span", { class: stream }));
      last = stream;
      output.lastElementChild?.append(...(stream === "stderr" ? withLinks(text, this.#navigator) : [text]));
    };
    const clear = setTimeout(() => last || this.#show(), flickerTime);
    const { status } = await this.#task.command(request, write).finally(() => clearTimeout(clear));
    if (!last) this.#show(html("p", { class: "aside" }, "The program printed nothing."));
    // The error that ended a program comes after all that it printed.
    const hasFailedLate = last === "stderr" && output.childElementCount > 1;
    if (hasFailedLate) this.#result.scrollTop = this.#result.scrollHeight;
    return { text: `Exit status ${status}`, isGood: status === 0 };
  }

  async #blame(request: Requests["command"]): Promise<Ending> {
    const { status, stdout, stderr } = await this.#task.command(request);
    if (status === 0) {
      const heading = html("h3", {}, "No pass is to blame");
      const advice = "nano ran the program after every pass, and it did the same each time. Break a rule of the compiler, and look again.";
      this.#show(html("div", { class: "verdict good" }, heading, html("p", {}, advice)), this.#errors(stderr));
      return { text: "All passes agree", isGood: true };
    }
    if (status !== statusBrokenPass || stdout === "") {
      this.#show(this.#errors(stderr));
      return { text: "No verdict", isGood: false };
    }
    const pass = stdout.split(" ", 2)[1];
    const culprit = culpritOf(stdout);
    const heading = html("h3", {}, "The pass ", html("code", {}, pass), " is to blame");
    const seePass = () => update({ tab: "explain", passes: reselected({ pass, view: "changes" }) });
    const actions = html("p", {}, button({ type: "button" }, seePass, "See the pass"));
    if (culprit) {
      const place = parsePlace(culprit.where);
      heading.replaceChildren("The rule ", html("code", {}, culprit.rule), " is to blame, in the pass ", html("code", {}, pass));
      if (this.#navigator.has(place.file)) actions.prepend(button({ type: "button" }, () => this.#navigator.open(place), "Go to the rule"));
    }
    this.#show(html("div", { class: "verdict bad" }, heading, actions), blameReport(stdout, this.#navigator));
    return { text: `${culprit?.rule ?? pass} is to blame`, isGood: false };
  }

  async #explain(request: Requests["command"]): Promise<Ending> {
    const { status, stdout, stderr } = await this.#task.command(request);
    if (stdout === "") {
      this.#show(this.#errors(stderr));
    } else {
      this.#result.hidden = true;
      byId("passes").hidden = false;
      this.#passes.show(stdout);
    }
    return { text: status === 0 ? "Every pass verified" : "The compile stopped", isGood: status === 0 };
  }
}
