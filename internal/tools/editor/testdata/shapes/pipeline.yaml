# A user's language that shares nothing with the built-in ones. It has indentation, names in any case and alphabet,
# a contextual keyword, fields that rules search a list for, and methods that are inherited.
version: 1
extensions: [.shapes]
dialects: [ast.yaml]
passes:
  - {name: parse-regex, spec: tokens.yaml}
  - thompson
  - subset
  - {name: read-grammar, spec: grammar.yaml}
  - lalr-table
  - tokenize
  - parse
  - {name: check, use: judge, spec: rules.yaml, in: ast, out: ast}
