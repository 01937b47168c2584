version: 1
indentation: {newline: NEWLINE, indent: INDENT, dedent: DEDENT, brackets: {'(': ')'}}
rules:
  - {name: blanks, match: '\s+|#.*', skip: true}
  - literals: [class, def, let, int, '(', ')', ':', '=', '.', '+']
  - {token: ID, match: '[A-Za-zα-ω𝑎-𝑧]+', value: folded-name, contextual-keywords: [show]}
  - {token: INT, match: '[0-9]+', value: integer}
