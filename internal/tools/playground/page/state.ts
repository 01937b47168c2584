// All that the visitor has chosen and written. It is kept in the address, so that a link holds it, and in the browser's storage.

import { lessons } from "./lessons";
import { fromFragment, fromJSON, type Saved, toFragment, toJSON } from "./link";

const defaults = {
  mode: "compiler",
  theme: "",
  /** The lesson that the guide is at, or "" if it is closed. */
  lesson: "",

  language: "tiger",
  program: "",
  spec: "",
  opt: "0",
  /** Empty for the pipeline's own choice. */
  target: "",
  tab: "run",
  /** "wide" gives the results the whole width. */
  layout: "",
  /** The address within the page of nano explain. */
  passes: "source=hidden",

  regexQuestion: "minimize",
  regexMethod: "",
  regexNotation: "nano",
  regex: "(a|b)*abb",
  otherRegex: "(a|b)*b",
  text: "babb",

  grammarQuestion: "parse",
  grammarMethod: "",
  grammar: "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
  sentence: "id + id * id",
};

export type Choices = typeof defaults;

export const state: Choices = { ...defaults };

/** The text of each file that was changed or added, by LANGUAGE/PATH. */
export const edits = new Map<string, string>();

const listeners: (() => void)[] = [];

export function onChange(listener: () => void) {
  listeners.push(listener);
}

/** Changes some choices, and has the page follow them and any edits. */
export function update(change: Partial<Choices> = {}) {
  Object.assign(state, change);
  for (const listener of listeners) listener();
  save();
}

const storageKey = "nano playground";

function current(): Saved {
  const chosen = Object.entries(state).filter(([key, value]) => value !== defaults[key as keyof Choices]);
  return { choices: Object.fromEntries(chosen), edits: Object.fromEntries(edits) };
}

/** Takes only the choices that it knows. */
function adopt(saved: Saved) {
  for (const key of Object.keys(defaults) as (keyof Choices)[]) state[key] = saved.choices[key] ?? defaults[key];
  edits.clear();
  for (const [name, text] of Object.entries(saved.edits)) edits.set(name, text);
}

/** Gives, for comparing, all that was typed and not just picked: the files, and the workbenches' fields. */
function writingOf({ choices, edits }: Saved) {
  const isFromGuide = (text: string) => Object.values(lessons).some((lesson) => lesson.source === text);
  const typed = Object.entries(edits).filter(([, text]) => !isFromGuide(text));
  return JSON.stringify([typed, choices.regex, choices.otherRegex, choices.text, choices.grammar, choices.sentence]);
}

export async function link(): Promise<string> {
  return location.href.split("#")[0] + (await toFragment(current()));
}

/** Browsers refuse an address that changes at the rate of a held key. */
const addressDelay = 250;
let addressTimer = 0;
/** The writing that came with a link, or with this tab. Until it is changed, it does not take the place of the visitor's own stored work. */
let borrowed = "";

function save() {
  const json = toJSON(current());
  attempt(() => sessionStorage.setItem(storageKey, json));
  if (writingOf(current()) !== borrowed) {
    borrowed = ""; // it is the visitor's own now, even if the change is undone
    attempt(() => localStorage.setItem(storageKey, json));
  }
  clearTimeout(addressTimer);
  const { hash } = location; // if it has changed when the time is up, a link was followed, and that wins
  addressTimer = setTimeout(async () => {
    const address = await link().catch(() => "#");
    if (location.hash !== hash || toJSON(current()) !== json) return;
    history.replaceState("saved", "", address);
  }, addressDelay);
}

/** Storage may be full or forbidden, and the address still holds the work. */
function attempt<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

const storedIn = (storage: "localStorage" | "sessionStorage") => attempt(() => fromJSON(window[storage].getItem(storageKey) ?? ""));

/** Takes up the work in the address, or else the stored work, and says which it found. */
export async function restore(): Promise<"work" | "nothing" | "damaged link"> {
  const hasLink = location.hash.length > 1;
  // After a reload the address may lack the last few keys, which this tab's storage has.
  let given = history.state === "saved" ? storedIn("sessionStorage") : undefined;
  if (!given && hasLink) given = await fromFragment(location.hash).catch(() => undefined);
  const own = storedIn("localStorage");
  const work = given ?? own;
  if (work) adopt(work);
  borrowed = own && writingOf(own) === writingOf(current()) ? "" : writingOf(current());
  if (hasLink && !given) return "damaged link";
  return work ? "work" : "nothing";
}
