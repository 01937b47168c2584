// The chosen language's folder: the files that nano gave, under the visitor's edits.

import type { Folder, Workspace } from "./protocol";
import { edits } from "./state";

export class Files {
  readonly language: string;
  readonly folder: Folder;
  #originals: Map<string, string>;

  constructor(language: string, folder: Folder) {
    this.language = language;
    this.folder = folder;
    this.#originals = new Map(Object.entries(folder.files));
  }

  /** The ending of the language's programs, with its dot. */
  get extension() {
    return this.folder.programs[0].replace(/.*\./, ".");
  }

  read(name: string) {
    return edits.get(this.#key(name)) ?? this.original(name) ?? "";
  }

  original(name: string) {
    return this.#originals.get(name);
  }

  write(name: string, text: string) {
    if (text === this.original(name)) this.restore(name);
    else edits.set(this.#key(name), text);
  }

  /** Undoes all edits to a file, which removes one that was added. */
  restore(name: string) {
    edits.delete(this.#key(name));
  }

  isEdited(name: string) {
    return edits.has(this.#key(name));
  }

  /** The visitor's own come first. */
  get programs() {
    const added = this.#names().filter((name) => name.endsWith(this.extension) && !this.#originals.has(name));
    return [...added, ...this.folder.programs];
  }

  get specs() {
    return this.#names().filter((name) => !name.endsWith(this.extension) && !name.endsWith(".in"));
  }

  /** What nano needs to make the same folder. */
  get workspace(): Workspace {
    const specs = new Set(this.specs);
    const edited = this.#names().filter((name) => this.isEdited(name));
    const texts = (names: string[]) => Object.fromEntries(names.map((name) => [name, this.read(name)]));
    return {
      language: this.language,
      specs: texts(edited.filter((name) => specs.has(name))),
      programs: texts(edited.filter((name) => !specs.has(name))),
    };
  }

  #key(name: string) {
    return `${this.language}/${name}`;
  }

  #names() {
    const prefix = this.#key("");
    const edited = [...edits.keys()].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
    return [...new Set([...edited, ...this.#originals.keys()])].sort();
  }
}

/** Names the file that holds a program's input. */
export function inputOf(program: string) {
  return program.replace(/\.\w+$/, ".in");
}
