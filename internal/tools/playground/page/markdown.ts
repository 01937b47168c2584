// Shows the Markdown that nano's workbenches write, which has only tables, code, titles and paragraphs. See internal/base/markup.

import { html } from "../../explain/page/dom.js";

const unescaped = (text: string) => text.replace(/\\(.)/gs, "$1");

export function renderMarkdown(markdown: string): HTMLElement[] {
  const blocks = markdown.matchAll(/^(?<fence>`{3,})text\n(?<code>.*?)\n\k<fence>$|(?:^[^\n]+\n?)+/gms);
  return Array.from(blocks, ({ 0: block, groups }) => {
    const text = block.trimEnd();
    if (groups?.fence) return html("pre", {}, groups.code.replaceAll(" -> ", " → "));
    if (text.startsWith("|")) return table(text);
    if (text.startsWith("**")) return html("h3", {}, unescaped(text.slice(2, -2)));
    return html("p", {}, unescaped(text));
  });
}

function table(text: string) {
  const [head, , ...body] = text.split("\n");
  // A bar within a cell has a backslash before it, and so never a space.
  const cellsOf = (line: string) => line.slice(2, -2).split(" | ").map(unescaped);
  const row = (tag: "th" | "td", line: string) => html("tr", {}, ...cellsOf(line).map((cell) => html(tag, {}, cell)));
  const rows = html("tbody");
  for (const line of body) rows.append(row("td", line));
  return html("table", {}, html("thead", {}, row("th", head)), rows);
}
