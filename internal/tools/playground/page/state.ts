// All that the visitor has chosen and written. It is kept in the address, so that a link holds it, and in the browser's storage.

import { type Choices, defaults } from "./choices";
import { warn } from "./controls";
import { lessons } from "./lessons";
import { fromFragment, fromJSON, quoted, Refusal, type Saved, toFragment, toJSON } from "./link";

export const state: Choices = { ...defaults };

/** The text of each file that was changed or added, by LANGUAGE/PATH. */
export const edits = new Map<string, string>();

/** The choices that came with a link, until they are held against what this playground offers, or the visitor makes one. */
let unchecked = new Set<string>();

const listeners: (() => void)[] = [];

export function onChange(listener: () => void) {
  listeners.push(listener);
}

/** Changes some choices, and has the page follow them and any edits. */
export function update(change: Partial<Choices> = {}) {
  if (Object.keys(change).length > 0) unchecked.clear();
  Object.assign(state, change);
  for (const listener of listeners) listener();
  save();
}

/** Keeps a choice if it is among those offered, and otherwise takes the first. If a link asked for it, the visitor is told. */
export function restrict(key: keyof Choices, offered: string[]) {
  const wanted = state[key];
  const isFromLink = unchecked.delete(key);
  if (offered.includes(wanted)) return;
  state[key] = offered[0] ?? "";
  if (isFromLink && wanted !== "") warn(`The link asks for ${quoted(wanted)}, which this playground lacks, so it shows something else.`);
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
  const fields = ["regex", "otherRegex", "text", "automaton", "regexAlphabet", "grammar", "sentence", "grammarFirst"];
  return JSON.stringify([typed, fields.map((key) => choices[key])]);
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

/** Takes up the work in the address, or else the stored work, and says whether there was any. */
export async function restore(): Promise<boolean> {
  warn();
  unchecked.clear();
  const hasLink = location.hash.length > 1;
  // After a reload the address may lack the last few keys, which this tab's storage has.
  let given = history.state === "saved" ? storedIn("sessionStorage") : undefined;
  if (!given && hasLink) {
    given = await fromFragment(location.hash).catch(refuse);
    unchecked = new Set(Object.keys(given?.choices ?? {}));
  }
  const own = storedIn("localStorage");
  const work = given ?? own;
  if (work) adopt(work);
  borrowed = own && writingOf(own) === writingOf(current()) ? "" : writingOf(current());
  return work !== undefined;
}

function refuse(error: unknown): undefined {
  warn(error instanceof Refusal ? error.message : "That link is cut short or damaged, so it cannot be opened.");
}
