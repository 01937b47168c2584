# Toy: a small statically typed language. Its own passes lead to the dialect typed, and the built-in ones do the rest.
version: 1
extends: tiger
extensions: [.toy]
dialects: [ast.yaml, checked.yaml]
specs: {library: library.yaml}
edit:
  - {replace: parse-regex, with: {name: parse-regex, spec: tokens.yaml}}
  - {replace: read-grammar, with: {name: read-grammar, spec: grammar.yaml}}
  - remove: [desugar, resolve]
  - replace: typecheck
    with:
      - {name: typecheck, use: judge, spec: typecheck.yaml, in: ast, out: checked}
      - {name: desugar, use: rewrite, spec: desugar.yaml, in: checked, out: typed}
