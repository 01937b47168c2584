// The choices that a link can hold. A link leaves out those that have their default, so a name or a default here may never change.
// A new choice starts empty, which must mean what the playground did without it.

export const defaults = {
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
  regex: "(a|b)*abb",
  otherRegex: "(a|b)*b",
  text: "babb",
  /** "file" has the automaton stand in the place of the first regex. */
  regexOperand: "",
  automaton: `# Binary numbers that are multiples of three.
start: [r0]
accepting: [r0]
edges:
  - [r0, 0, r0]
  - [r0, 1, r1]
  - [r1, 0, r2]
  - [r1, 1, r0]
  - [r2, 0, r1]
  - [r2, 1, r2]
`,
  // A flag is named for its command and itself. It is empty if it is not given, and "true" for a switch that is.
  regexMethod: "",
  regexFrom: "",
  regexNotation: "",
  regexAlphabet: "",
  regexMode: "",

  grammarQuestion: "parse",
  grammar: "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
  sentence: "id + id * id",
  grammarMethod: "",
  grammarNotation: "",
  grammarStart: "",
  grammarFirst: "",
  grammarConflicts: "",
  grammarMaxLength: "",
  grammarTransform: "",
  grammarRightmost: "",
  grammarDeep: "",
  grammarTable: "",
};

export type Choices = typeof defaults;
