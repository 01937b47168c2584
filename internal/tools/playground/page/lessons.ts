// The guide's lessons. Each has a Tiger program, and one edit to its compiler. `Backquotes` mark code.

export interface Lesson {
  title: string;
  program: string;
  source: string;
  spec: string;
  /** The edit puts `edited` in place of `original`. */
  original: string;
  edited: string;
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
    program: "factorial.tig",
    source: `let
  function factorial(n: int): int =
    if n = 0 then 1 else n * factorial(n - 1)
in
  for n := 1 to 6 do
    (printi(n); print("! = "); printi(factorial(n)); print("\\n"))
end
`,
    spec: "targets/spim.yaml",
    original: "emit: 'mul {dst}, {a}, {b}'",
    edited: "emit: 'addu {dst}, {a}, {b}'",
    invitation:
      "This compiler is made of rules, and you can edit them. The marked one turns a product into the instruction `mul`. Make it emit `addu` instead.",
    action: "Break it for me",
    symptom: "Now the compiler is wrong, and so are the factorials. Suppose that you did not know which of its hundreds of rules did it.",
    conclusion:
      "`blame` ran the program after every pass, found the first that changed its output, and searched that pass for the rule. It knew nothing of your edit.",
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
    invitation:
      "The type checker is rules too. The marked premise rejects this program. Let the value have any type: `|- value : _ ~> value'`.",
    action: "Weaken it for me",
    symptom: "The typing rules now accept the program, but an independent verifier refuses what they built.",
    conclusion: "`blame` names the unsound rule, and shows the proof in which it was used.",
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
    invitation:
      "Tiger has no keyword `def`. Above the marked line, give `function` a second spelling: `- {token: function, literal: def}`.",
    action: "Add it for me",
    conclusion:
      "nano built a new scanner, and `def` has a keyword's colour. Now follow the program through every pass, and click on what you see.",
  },
};
