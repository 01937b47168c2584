// The guide's lessons. Each has a Tiger program, and one edit to its compiler. `Backquotes` mark code.

export interface Lesson {
  title: string;
  program: string;
  source: string;
  spec: string;
  /** The edit puts `edited` in place of `original`. */
  original: string;
  edited: string;
  /** Tells from the spec's text whether the visitor has made that edit, or one like it. */
  isDone(text: string): boolean;
  /** What the guide says before the edit, and on the button that makes it. */
  invitation: string;
  action: string;
  /** What it says after the edit, if there is something for blame to find. */
  symptom?: string;
  conclusion: string;
}

export const lessons: Record<string, Lesson> = {
  tile: {
    title: "Break a rule",
    program: "doubling.tig",
    source: `let
  function double(n: int): int = n * 2
  var savings := 100
in
  for year := 1 to 6 do
    (savings := double(savings);
     printi(savings); print("\\n"))
end
`,
    spec: "targets/spim.yaml",
    original: "emit: 'sll {dst}, {a}, {log2(k)}'",
    edited: "emit: 'srl {dst}, {a}, {log2(k)}'",
    isDone(text) {
      return !text.includes(this.original);
    },
    invitation:
      "This compiler is made of rules, and you can edit them. The marked one doubles by a shift to the left. Change its `sll` to `srl`.",
    action: "Break it for me",
    symptom: "The program is the same, but now the savings shrink. Suppose that you did not know which of the compiler's rules was wrong.",
    conclusion:
      "`blame` knows nothing of your edit. It runs the program after every pass, and searches the first that goes wrong for the rule.",
  },
  type: {
    title: "Weaken a type",
    program: "mistake.tig",
    source: `let
  var answer := 6
in
  answer := "forty-two";
  printi(answer)
end
`,
    spec: "rules/typecheck.yaml",
    original: `|- value <= type "to assign" ~> value'`,
    edited: "|- value : _ ~> value'",
    isDone(text) {
      return !text.includes(this.original);
    },
    invitation:
      "The type checker is rules too. The marked premise rejects this program. Let the value have any type: `|- value : _ ~> value'`.",
    action: "Weaken it for me",
    symptom: "The typing rules now accept the program, but an independent verifier refuses what they built.",
    conclusion: "When a typing rule is unsound, `blame` names it, and shows the proof that used it.",
  },
  token: {
    title: "Add a token",
    program: "def.tig",
    source: `let
  def square(n: int): int = n * n
in
  printi(square(12))
end
`,
    spec: "languages/tiger/tokens.yaml",
    original: "  - literals: [array,",
    edited: "  - {token: function, literal: def}\n  - literals: [array,",
    isDone: (text) => /token: *function.*\bdef\b.*\}/.test(text),
    invitation:
      "Tiger has no keyword `def`. Above the marked line, give `function` a second spelling: `- {token: function, literal: def}`.",
    action: "Add it for me",
    conclusion:
      "nano built a new scanner, and `def` has a keyword's colour. Now follow the program through every pass, and click on what you see.",
  },
};
