# MinCaml: Sumii's monomorphic subset of OCaml. It shares Tiger's passes from escape on.
version: 1
extends: tiger
extensions: [.ml]
dialects: [ast.yaml, annotated.yaml, operations.yaml, direct.yaml, 'nano:dialects/closures.yaml']
specs: {routines: routines.yaml}
targets: {jvm: 'nano:targets/jvm-tail-calls.yaml'}
edit:
  - {replace: parse-regex, with: {name: parse-regex, spec: tokens.yaml}}
  - {replace: read-grammar, with: {name: read-grammar, spec: grammar.yaml}}
  - remove: [remove-left-recursion, left-factor]
  - {replace: ll-table, with: lalr-table}

  - remove: [desugar, resolve]
  - replace: typecheck
    with:
      - {name: typecheck, use: judge, spec: typecheck.yaml, in: ast, out: annotated}
      - {name: choose-operations, use: judge, spec: choose-operations.yaml, in: annotated, out: operations}
      - {name: find-known-calls, use: judge, spec: find-known-calls.yaml, in: operations, out: direct}
      - {name: represent-data, use: judge, spec: represent-data.yaml, in: direct, out: closures}
      - convert-closures
  - remove: lift-lambdas # convert-closures leaves it nothing to lift

  # A loop is a tail call, so these run at -O0 too.
  - {replace: to-ssa, with: to-ssa}
  - {replace: mark-tail-calls, with: mark-tail-calls}
  - {replace: from-ssa, with: from-ssa}
