// The guide, which leads a visitor through the lessons. It reads how far one has come off the files, so typing serves as well as its button.

import { byId, html } from "../../explain/page/dom.js";
import { tabs } from "./controls";
import type { Files } from "./files";
import { type Lesson, lessons } from "./lessons";
import { reselected } from "./passes";
import type { Span } from "./protocol";
import { edits, state, update } from "./state";

const names = Object.keys(lessons);

export function beginLesson(name = names[0]) {
  const { program, source, spec } = lessons[name];
  const key = `tiger/${program}`;
  edits.set(key, edits.get(key) ?? source);
  const plain = { mode: "compiler", language: "tiger", opt: "0", target: "", tab: "run", layout: "" };
  update({ ...plain, lesson: name, program, spec, passes: reselected() });
}

interface Step {
  text: string;
  action: string;
  act(): void;
}

export class Guide {
  #point: (span?: Span) => void;
  #showLesson = tabs(byId("lessons"), Object.fromEntries(names.map((name) => [name, lessons[name].title])), beginLesson);
  #pointedFor = "";

  /** @param point marks a place in the spec's editor. */
  constructor(point: (span?: Span) => void) {
    this.#point = point;
    byId("guide-close").addEventListener("click", () => {
      update({ lesson: "" });
      byId("show-guide").focus();
    });
  }

  draw(files: Files) {
    const lesson = names.includes(state.lesson) && files.language === "tiger" ? lessons[state.lesson] : undefined;
    byId("guide").hidden = !lesson;
    this.#mark(files, lesson);
    if (!lesson) return;
    this.#showLesson(state.lesson);
    const { text, action, act } = stepOf(files, lesson);
    const parts = text.split("`").map((part, i) => (i % 2 === 0 ? part : html("code", {}, part)));
    if (byId("guide-text").textContent !== text.replaceAll("`", "")) byId("guide-text").replaceChildren(...parts);
    byId("guide-next").textContent = action;
    byId("guide-next").onclick = () => {
      act();
      if (state.lesson === "") byId("go").focus(); // the guide has closed, with the focus in it
      // On a narrow screen the panes stand one below another.
      const isNewLesson = state.lesson !== "" && lessons[state.lesson] !== lesson;
      if (isNewLesson) scrollTo(0, 0);
      else byId("results").scrollIntoView({ block: "start" });
    };
  }

  #mark(files: Files, lesson?: Lesson) {
    const key = lesson && state.spec === lesson.spec ? state.lesson : "";
    if (key === this.#pointedFor) return;
    this.#pointedFor = key;
    if (!lesson || !key) {
      this.#point();
      return;
    }
    const text = files.read(lesson.spec);
    const from = [lesson.edited, lesson.original].map((part) => text.indexOf(part)).find((at) => at >= 0);
    if (from !== undefined) this.#point({ from, to: from });
  }
}

function stepOf(files: Files, lesson: Lesson): Step {
  const { spec, original, edited } = lesson;
  const replace = (old: string, text: string) => {
    files.write(spec, files.read(spec).replace(old, text));
    update({ spec });
  };
  const text = files.read(spec);
  if (!lesson.isDone(text)) return { text: lesson.invitation, action: lesson.action, act: () => replace(original, edited) };
  if (!lesson.symptom) {
    const act = () => update({ lesson: "", tab: "explain", passes: reselected({ pass: "parse", view: "tree" }) });
    return { text: lesson.conclusion, action: "See the passes", act };
  }
  const symptom = text.includes(edited) ? lesson.symptom : "You have changed the rule in your own way. Is it still right?";
  if (state.tab !== "blame") return { text: symptom, action: "Ask blame", act: () => update({ tab: "blame" }) };
  const mend = () => {
    if (text.includes(edited)) replace(edited, original);
    else files.restore(spec);
    beginLesson(names[names.indexOf(state.lesson) + 1]);
  };
  return { text: lesson.conclusion, action: "Restore it, and go on", act: mend };
}
