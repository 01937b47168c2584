// An editor of one file at a time, on CodeMirror. It knows no language but YAML: a program's colours come from its scanner.

import { yaml } from "@codemirror/lang-yaml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, type Range, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import type { Problem, Span, Token } from "./protocol";

/** A set of decorations that is replaced whole, and meanwhile moves with the text. */
function layer() {
  const effect = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.find((e) => e.is(effect))?.value ?? old.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { field, set: (ranges: Range<Decoration>[]) => effect.of(Decoration.set(ranges, true)) };
}

const colours = layer();
const pointer = layer();

/** Marks a change that the page made, and so need not be told of. */
const byPage = Annotation.define<boolean>();

const yamlColours = HighlightStyle.define([
  { tag: [tags.propertyName, tags.definition(tags.propertyName)], class: "keyword" },
  { tag: tags.string, class: "string" },
  { tag: tags.comment, class: "comment" },
  { tag: [tags.punctuation, tags.separator, tags.bracket], class: "operator" },
]);

export interface Listener {
  edited(text: string): void;
  selected?(span: Span): void;
}

export class Editor {
  #view: EditorView;
  #label: string;
  #listener: Listener;
  #name?: string;

  constructor(parent: HTMLElement, label: string, listener: Listener) {
    this.#view = new EditorView({ parent });
    this.#label = label;
    this.#listener = listener;
  }

  /** Shows a file. New text for the file that is open is an edit, which can be undone. */
  show(name: string, text: string) {
    if (name !== this.#name) {
      this.#name = name;
      this.#view.setState(this.#newState(name, text));
      this.#view.scrollDOM.scrollTop = 0;
      return;
    }
    const old = this.#view.state.doc.toString();
    if (old !== text) this.#view.dispatch({ changes: difference(old, text), annotations: byPage.of(true) });
  }

  #newState(name: string, doc: string) {
    const listen = EditorView.updateListener.of(({ docChanged, selectionSet, state, transactions }) => {
      if (transactions.some((transaction) => transaction.annotation(byPage))) return;
      if (docChanged) this.#listener.edited(state.doc.toString());
      else if (selectionSet) this.#listener.selected?.(state.selection.main);
    });
    const language = name.endsWith(".yaml") ? [yaml(), syntaxHighlighting(yamlColours)] : [];
    const label = EditorView.contentAttributes.of({ "aria-label": this.#label });
    const extensions = [basicSetup, lintGutter(), EditorView.lineWrapping, language, label, colours.field, pointer.field, listen];
    return EditorState.create({ doc, extensions });
  }

  colour(tokens: Token[]) {
    const ranges = tokens.flatMap((token) => {
      const { from, to } = this.#within(token);
      return from < to ? [Decoration.mark({ class: token.kind }).range(from, to)] : [];
    });
    this.#view.dispatch({ effects: colours.set(ranges) });
  }

  underline(problems: Problem[]) {
    const diagnostics = problems.map((problem) => ({
      ...this.#within(problem),
      severity: problem.warning ? ("warning" as const) : ("error" as const),
      message: [problem.message, ...problem.notes].join("\n"),
    }));
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  /** Shades a piece of the text, or the whole line if the piece is empty, and brings it into sight. */
  point(span?: Span) {
    if (!span) {
      this.#view.dispatch({ effects: pointer.set([]) });
      return;
    }
    const { from, to } = this.#within(span);
    const line = this.#view.state.doc.lineAt(from);
    const shade =
      from < to ? Decoration.mark({ class: "pointed" }).range(from, to) : Decoration.line({ class: "pointed" }).range(line.from);
    this.#view.dispatch({ effects: pointer.set([shade]) });
    // Only the editor scrolls. CodeMirror's own way would move the whole page too, on a narrow screen.
    const centre = () => {
      const { scrollDOM } = this.#view;
      const { top, bottom } = this.#view.lineBlockAt(Math.min(from, this.#view.state.doc.length));
      const isInSight = top >= scrollDOM.scrollTop && bottom <= scrollDOM.scrollTop + scrollDOM.clientHeight;
      if (!isInSight) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
    };
    // The heights of wrapped lines are guesses until they have been drawn.
    const settle = (frames: number) => {
      centre();
      if (frames > 0) requestAnimationFrame(() => settle(frames - 1));
    };
    settle(4);
  }

  /** Puts the cursor somewhere, ready for typing. */
  focus(span: Span) {
    const { from, to } = this.#within(span);
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    this.#view.dispatch({ selection: { anchor: from, head: to }, effects, annotations: byPage.of(true) });
    this.#view.focus();
  }

  #within({ from, to }: Span): Span {
    const { length } = this.#view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}

/** Gives the one replacement that turns a text into another, and keeps all that they share at both ends. */
function difference(old: string, text: string) {
  const shortest = Math.min(old.length, text.length);
  let from = 0;
  while (from < shortest && old[from] === text[from]) from++;
  let kept = 0;
  while (from + kept < shortest && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  return { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
}
