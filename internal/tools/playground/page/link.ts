// The forms in which work is kept: as JSON in the browser's storage, and that JSON packed in a link.

import { fromBase64, toBase64, transform } from "./bytes";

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

export async function fromFragment(fragment: string): Promise<Saved> {
  // A link that was pasted into a sentence may have taken its full stop along.
  const [linkVersion, packed] = fragment.slice(1).split(".");
  if (linkVersion !== version) throw new Error("another version");
  const json = await transform(fromBase64(packed), new DecompressionStream("deflate-raw"), maxBytes);
  const saved = fromJSON(new TextDecoder("utf-8", { fatal: true }).decode(json));
  if (Object.keys(saved.edits).length > maxFiles) throw new Error("too many files");
  return saved;
}
