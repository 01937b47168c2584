# MiniJava. Two passes check a program, five lower it to typed, and the rest are Tiger's.
version: 1
extends: tiger
extensions: [.java]
dialects: [dialects/ast.yaml, dialects/checked.yaml, dialects/objects.yaml, dialects/ordered.yaml, dialects/structs.yaml]
edit:
  - {replace: parse-regex, with: {name: parse-regex, spec: tokens.yaml}}
  - {replace: read-grammar, with: {name: read-grammar, spec: grammar.yaml}}

  # One token cannot tell the declaration `A a;` from the statement `a = 1;`, so the parser works bottom-up.
  - remove: [remove-left-recursion, left-factor]
  - {replace: ll-table, with: lalr-table}

  - remove: desugar
  - {replace: resolve, with: {name: resolve, use: judge, spec: resolve.yaml, in: ast, out: ast}}
  - replace: typecheck
    with:
      - {name: typecheck, use: judge, spec: typecheck.yaml, in: ast, out: checked}
      - {name: desugar, use: rewrite, spec: desugar.yaml, in: checked, out: objects}
      - {name: order-checks, use: judge, spec: order-checks.yaml, in: objects, out: ordered}
      - {name: devirtualize, use: judge, spec: devirtualize.yaml, in: ordered, out: ordered}
      - {name: method-tables, use: judge, spec: method-tables.yaml, in: ordered, out: structs}
      - {name: records, use: judge, spec: records.yaml, in: structs, out: typed}

  # No function is nested in another.
  - remove: lift-lambdas
