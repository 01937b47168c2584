// The data that nano writes into the page. ../model.go says what each field means.

/** The start and end of a piece of the source, and the index of a rule or -1. */
export type Origin = [from: number, to: number, rule: number];
export type Syntax = "plain" | "source" | "tree" | "code";

export interface Page {
  file: string;
  settings: string[];
  source: number;
  tokens: { kinds: [name: string, colour: string][]; runs: number[] };
  problems: { at: Origin; message: string; isNote: boolean }[];
  functions: { name: string; at: Origin }[];
  narrowed: boolean;
  passes: Pass[];
  dialects: Record<string, { summary: string; renumbers: boolean; forms: Record<string, [form: string, meaning: string]> | null }>;
  rules: { name: string; where: string; yaml: string }[];
  registers: number;
  open: number;
  openView: string;
  openAt: Origin;
}

export interface Registers {
  temporaries: [name: string, variable: string, home: string][];
  operands: number[];
}

export interface Pass {
  name: string;
  summary: string;
  in: string[];
  out: string;
  fixed: boolean;
  listing: number;
  micros: number;
  size: number;
  input: number;
  changed: boolean;
  views: { name: string; title: string; figures: number }[];
  verdict: string;
}

export interface PackedListing {
  text: string;
  syntax: Syntax;
  marks: number[];
  sections: [fn: number, start: number, end: number][];
}

export interface Figure {
  name: string;
  function: number;
  token?: string;
  caption?: string;
  note?: string;
  svg?: string;
  entry?: string;
  links?: Record<string, Origin[]>;
  tables?: Table[];
  tilings?: Tiling[];
  ranges?: Ranges;
  proof?: ProofStep[];
  facts?: Facts;
}

export interface Facts {
  blocks?: FactsBlock[];
  rounds?: FactsRound[];
}

export interface FactsBlock {
  label: string;
  in: string[];
  steps: { number: number; text: string; out: string[]; at: Origin }[];
}

export type FactsRound = { label: string; in: string[]; out: string[] }[];

export interface ProofStep {
  text: string;
  at: Origin;
  parent: number;
  hasSubject: boolean;
}

export interface Table {
  head: string[];
  rows: string[][] | null;
  key?: Record<string, string>;
}

export interface Tiling {
  nodes: { label: string; parent: number; tile: number }[];
  tiles: { at: Origin; cost: number; code: string[] | null }[];
}

export interface Ranges {
  lines: { text: string; at: Origin }[];
  bars: Bar[] | null;
}

export interface Bar {
  name: string;
  home: string;
  colour: number;
  live: [top: number, bottom: number][] | null;
  defined: number[] | null;
  used: number[] | null;
}

// What the script makes of it.

export type Range = [start: number, end: number];

/** Where something came from. It has no place in the source if from equals to. */
export interface Provenance {
  from: number;
  to: number;
  rule: number;
}

/** A part of a listing's text, and where it came from. */
export interface Mark extends Provenance {
  start: number;
  end: number;
}

/** What fills a pane. */
export interface View {
  element: HTMLElement;
  /** Shows the selection, and with reveal scrolls to it. */
  select(reveal: boolean): void;
  /** Moves the selection down or up. */
  move?(step: number): void;
  zoom?(factor: number): void;
  showWhole?(): void;
  dispose?(): void;
}
