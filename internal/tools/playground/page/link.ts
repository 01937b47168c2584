// The forms in which work is kept: as JSON in the browser's storage, and that JSON packed in a link.

import { fromBase64, toBase64, transform } from "./bytes";
import { defaults } from "./choices";

/** Both parts hold only text. */
export interface Saved {
  choices: Record<string, string>;
  /** The text of each file that was changed or added, by LANGUAGE/PATH. */
  edits: Record<string, string>;
}

const version = "1";
/** How many bytes a link may unpack to. */
const maxBytes = 4 << 20;
/** The page lists every file after each key, so very many would freeze it. */
const maxFiles = 1000;

/** A name that is safe in a folder on any system, and that no command takes for a flag. */
export const isFileName = (name: string) => name.length <= 200 && /^(\w[\w.-]*\/)*\w[\w.-]*\.\w+$/.test(name);

/** Quotes a name from a link, where it may have any length. */
export const quoted = (name: string) => `“${name.length > 60 ? `${name.slice(0, 60)}…` : name}”`;

export const toJSON = ({ choices, edits }: Saved) => JSON.stringify({ ...choices, edits });

export function fromJSON(json: string): Saved {
  const { edits = {}, ...choices } = objectOf(JSON.parse(json));
  const files = objectOf(edits);
  if (!Object.keys(files).every(isFileName)) throw new Error("not a file's name");
  return { choices: textsOf(choices), edits: textsOf(files) };
}

function objectOf(value: unknown): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw new Error("not an object");
  return { ...value };
}

function textsOf(values: Record<string, unknown>): Record<string, string> {
  const texts = Object.entries(values).map(([key, value]) => {
    if (typeof value !== "string") throw new Error("not text");
    // Half of a surrogate pair can go in no address and no file.
    return [key, value.toWellFormed().replace(/\r\n?/g, "\n")];
  });
  return Object.fromEntries(texts);
}

/** Gives the part of a link from its # on. */
export async function toFragment(saved: Saved): Promise<string> {
  const json = new TextEncoder().encode(toJSON(saved));
  if (json.length > maxBytes || Object.keys(saved.edits).length > maxFiles) {
    throw new Error("This is too much for a link, which holds 4 MiB and 1,000 files. Download the folder instead.");
  }
  return `#${version}.${toBase64(await transform(json, new CompressionStream("deflate-raw")))}`;
}

/** Says why a link that may well be whole is not opened. */
export class Refusal extends Error {}

const newer = (sign: string) => new Refusal(`That link is from a newer playground: ${sign}. Open it in the one that made it.`);
const tooLarge = () => new Refusal("That link holds more than 4 MiB or 1,000 files, which is too much to open.");

export async function fromFragment(fragment: string): Promise<Saved> {
  // A link that was pasted into a sentence may have taken its full stop along.
  const [linkVersion, packed] = fragment.slice(1).split(".");
  if (packed && /^\d{1,3}$/.test(linkVersion) && Number(linkVersion) > Number(version)) throw newer(`it is of version ${linkVersion}`);
  if (linkVersion !== version) throw new Error("no version");
  const bytes = await transform(fromBase64(packed), new DecompressionStream("deflate-raw"), maxBytes);
  if (bytes.length > maxBytes) throw tooLarge();
  const json = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  // To drop a choice would be to answer another question than the link's.
  const isUnknown = ([key, value]: [string, unknown]) => key !== "edits" && !Object.hasOwn(defaults, key) && value !== "";
  const unknown = Object.entries(objectOf(JSON.parse(json))).find(isUnknown);
  if (unknown) throw newer(`it sets ${quoted(unknown[0])}, which this one lacks`);
  const saved = fromJSON(json);
  if (Object.keys(saved.edits).length > maxFiles) throw tooLarge();
  return saved;
}
