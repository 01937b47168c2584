// All that the visitor has chosen and written. It is kept in the address, so that a link holds it, and in the browser's storage.

import { fromBase64, toBase64, transform } from "./bytes";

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

/** A name that is safe in a folder on any system, and that no command takes for a flag. */
export const isFileName = (name: string) => /^(\w[\w.-]*\/)*\w[\w.-]*\.\w+$/.test(name) && name.length <= 200;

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

const version = "1";
const storageKey = "nano playground";
/** How many bytes a link may unpack to. */
const maxLink = 4 << 20;

function serialise() {
  const chosen = Object.entries(state).filter(([key, value]) => value !== defaults[key as keyof Choices]);
  return JSON.stringify({ ...Object.fromEntries(chosen), edits: Object.fromEntries(edits) });
}

const serialiseEdits = () => JSON.stringify(Object.fromEntries(edits));

/** Takes only text, and only under the names that it knows. */
function deserialise(json: string) {
  const { edits: files = {}, ...chosen }: Record<string, unknown> = JSON.parse(json);
  const textOf = (value: unknown) => {
    if (typeof value !== "string") throw new Error("not text");
    return value.replace(/\r\n?/g, "\n");
  };
  const choices = Object.entries(defaults).map(([key, usual]) => [key, textOf(chosen[key] ?? usual)]);
  const texts = Object.entries(files ?? {}).map(([name, text]) => [name, textOf(text)]);
  if (!texts.every(([name]) => isFileName(name))) throw new Error("not a file's name");
  Object.assign(state, Object.fromEntries(choices));
  edits.clear();
  for (const [name, text] of texts) edits.set(name, text);
}

export async function link(): Promise<string> {
  const json = new TextEncoder().encode(serialise());
  if (json.length > maxLink) throw new Error("This is too much for a link, which holds 4 MiB. Download the folder instead.");
  const packed = await transform(json, new CompressionStream("deflate-raw"));
  return `${location.href.split("#")[0]}#${version}.${toBase64(packed)}`;
}

/** Browsers refuse an address that changes at the rate of a held key. */
const addressDelay = 250;
let addressTimer = 0;
/** The edits that came with a link, or with this tab. Until they are changed, they do not take the place of the visitor's own stored work. */
let borrowed = "";

function save() {
  const json = serialise();
  attempt(() => sessionStorage.setItem(storageKey, json));
  if (serialiseEdits() !== borrowed) attempt(() => localStorage.setItem(storageKey, json));
  clearTimeout(addressTimer);
  const { hash } = location; // if it has changed when the time is up, a link was followed, and that wins
  addressTimer = setTimeout(async () => {
    const address = await link().catch(() => "#");
    if (location.hash !== hash || serialise() !== json) return;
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

/** Takes up the work in the address, or else the stored work, and says which it found. */
export async function restore() {
  const found = await findWork();
  const stored = attempt(() => JSON.stringify(JSON.parse(localStorage.getItem(storageKey) ?? "").edits));
  borrowed = stored === serialiseEdits() ? "" : serialiseEdits();
  return found;
}

async function findWork(): Promise<"work" | "nothing" | "damaged link"> {
  const restoreFrom = (storage: () => Storage) =>
    attempt(() => {
      deserialise(storage().getItem(storageKey) ?? "");
      return true;
    });
  // After a reload the address may lack the last few keys, which this tab's storage has.
  if (history.state === "saved" && restoreFrom(() => sessionStorage)) return "work";
  if (location.hash.length <= 1) return restoreFrom(() => localStorage) ? "work" : "nothing";
  try {
    const [linkVersion, packed] = location.hash.slice(1).split(".");
    if (linkVersion !== version) throw new Error("another version");
    const json = await transform(fromBase64(packed), new DecompressionStream("deflate-raw"), maxLink);
    deserialise(new TextDecoder().decode(json));
    return "work";
  } catch {
    restoreFrom(() => localStorage);
    return "damaged link";
  }
}
