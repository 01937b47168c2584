// What the page asks of nano, and its answers. The Go package in the folder above declares them again.

/** A language's folder, as the visitor has edited it. */
export interface Workspace {
  language: string;
  specs?: Record<string, string>;
  programs?: Record<string, string>;
}

export interface Requests {
  catalogue: object;
  folder: Workspace;
  check: Workspace & { program: string; opt: number; target: string };
  command: Workspace & { args: string[]; stdin: string };
  archive: Workspace;
}

export interface Answers {
  catalogue: Catalogue;
  folder: Folder;
  check: Checked;
  /** The exit status. */
  command: number;
  /** A zip file, in base64. */
  archive: string;
}

export interface Catalogue {
  languages: string[];
  regex: Question[];
  grammar: Question[];
}

export interface Question {
  name: string;
  summary: string;
  operands: string[];
  flags: Flag[];
}

export interface Flag {
  name: string;
  usage: string;
  default: string;
  isSwitch: boolean;
  /** The default comes first. There are none if the value is free. */
  choices: string[];
}

export interface Folder {
  files: Record<string, string>;
  programs: string[];
  rejected: string[];
  targets: string[];
}

export interface Checked {
  problems: Problem[];
  tokens: Token[] | null;
}

export interface Span {
  from: number;
  to: number;
}

export interface Problem extends Span {
  file: string;
  message: string;
  notes: string[];
  warning: boolean;
}

export interface Token extends Span {
  /** Such as keyword, comment or function. */
  kind: string;
}

export type Stream = "stdout" | "stderr";

/** A worker is given nano first, and then requests as JSON. */
export type ToWorker = WebAssembly.Module | string;

export type FromWorker =
  { kind: "output"; stream: Stream; text: string } | { kind: "answer"; json: string } | { kind: "failure"; message: string };
