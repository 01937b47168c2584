// Starts nano and the page, and draws the page again whenever the state changes.

import { byId } from "../../explain/page/dom.js";
import { Bench } from "./bench";
import { Compiler } from "./compiler";
import { messageOf, tabs, toast, warn } from "./controls";
import { beginLesson } from "./guide";
import { loadEngine, Nano } from "./nano";
import { link, onChange, restore, restrict, state, update } from "./state";

const modes = { compiler: "Compiler", regex: "Regex", grammar: "Grammar" };

async function start() {
  const hasWork = await restore();
  document.documentElement.dataset.theme = state.theme;
  const engine = await loadEngine();
  const checker = new Nano(engine, 10_000);
  const runner = new Nano(engine, 1500);
  const catalogue = await checker.ask("catalogue", {});
  const compiler = await Compiler.start(checker, runner, catalogue.languages);
  const bench = new Bench(runner, catalogue);
  const showMode = tabs(byId("modes"), modes, (mode) => update({ mode }));
  onChange(() => {
    restrict("mode", Object.keys(modes));
    const mode = state.mode === "regex" || state.mode === "grammar" ? state.mode : "compiler";
    document.documentElement.dataset.theme = state.theme;
    showMode(mode);
    for (const id of ["compiler", "download"]) byId(id).hidden = mode !== "compiler";
    byId("bench").hidden = mode === "compiler";
    if (mode === "compiler") {
      bench.hide();
      compiler.draw();
    } else {
      compiler.hide();
      bench.draw(mode);
    }
  });
  bindActions();
  byId("loading").hidden = true;
  takeUp(hasWork);
  addEventListener("hashchange", async () => takeUp(await restore()));
  document.body.ariaBusy = "false";
}

function takeUp(hasWork: boolean) {
  if (hasWork || state.program !== "") update();
  else beginLesson();
}

function bindActions() {
  byId("actions").hidden = false;
  byId("warning-close").addEventListener("click", () => {
    warn();
    byId("show-guide").focus();
  });
  byId("show-guide").addEventListener("click", () => beginLesson());
  byId("share").addEventListener("click", () => share().catch((error) => toast(messageOf(error))));
  byId("theme").addEventListener("click", () => {
    const isDark = state.theme ? state.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    update({ theme: isDark ? "light" : "dark" });
  });
  const runOrStop = (event: KeyboardEvent) => {
    if (!["Enter", "."].includes(event.key) || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation(); // CodeMirror would insert a line
    const go = byId(byId("bench").hidden ? "go" : "bench-go");
    const isRunning = go.closest(".pane")?.ariaBusy === "true";
    if (isRunning === (event.key === ".")) go.click();
  };
  addEventListener("keydown", runOrStop, { capture: true });
}

async function share() {
  const address = await link();
  try {
    await navigator.clipboard.writeText(address);
    toast("Copied. The link holds your programs and your edits to the compiler.");
  } catch {
    prompt("The browser keeps its clipboard to itself. Copy the link from here:", address);
  }
}

start().catch((error) => {
  byId("loading").hidden = false;
  byId("loading").textContent = `nano could not start: ${messageOf(error)}. The playground needs a browser from 2024 or later.`;
});
