// Shows what a command printed, with a link at each place in a file that it names.

import { button, html } from "../../explain/page/dom.js";

export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Navigator {
  has(file: string): boolean;
  open(place: Place): void;
}

const placePattern = /(\w[\w./-]*\.\w+:\d+:\d+)/;

/** Reads FILE:LINE:COLUMN. */
export function parsePlace(text: string): Place {
  const [file, line, column] = text.split(":");
  return { file, line: Number(line), column: Number(column) };
}

/** Gives the offset of a place, whose column counts characters. */
export function offsetOf(text: string, { line, column }: Place) {
  const lines = text.split("\n", line);
  const before = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
  return [...lines, before].join("\n").length;
}

export function withLinks(text: string, navigator: Navigator) {
  return text.split(placePattern).map((part, i) => {
    const place = parsePlace(part);
    if (i % 2 === 0 || !navigator.has(place.file)) return part;
    return button({ type: "button", class: "place" }, () => navigator.open(place), part);
  });
}

/** Finds the rule that a report of blame names last, which is the one that fired. */
export function culpritOf(report: string) {
  const found = [...report.matchAll(/^(?:if not, )?the rule to blame is (\S+) \((\S+:\d+:\d+)\)/gm)].at(-1);
  return found && { rule: found[1], where: found[2] };
}

/** Colours the lines of a report of blame, which may end with a diff. */
export function blameReport(report: string, navigator: Navigator) {
  const classOf = (line: string) => {
    if (/^(---|\+\+\+|@@)/.test(line)) return "comment";
    return { "+": "added", "-": "removed" }[line[0]] ?? "";
  };
  const lines = report.trimEnd().split("\n");
  return html("pre", {}, ...lines.map((line) => html("span", { class: `line ${classOf(line)}` }, ...withLinks(line, navigator))));
}
