# SysY: C with ints, floats and arrays. It has passes of its own as far as typed, and Tiger's from there on.
version: 1
extends: tiger
extensions: [.sy]
dialects:
  - dialects/ast.yaml
  - dialects/checked.yaml
  - dialects/plain.yaml
  - dialects/placed.yaml
  - dialects/flat.yaml
  - dialects/nested.yaml
specs: {routines: routines.yaml}
edit:
  - {replace: parse-regex, with: {name: parse-regex, spec: tokens.yaml}}
  - {replace: read-grammar, with: {name: read-grammar, spec: grammar.yaml}}
  - remove: [desugar, resolve]
  - replace: typecheck
    with:
      - {name: typecheck, use: judge, spec: typecheck.yaml, in: ast, out: checked}
      - {name: desugar, use: rewrite, spec: desugar.yaml, in: checked, out: plain}
      - {name: place-elements, use: judge, spec: place-elements.yaml, in: plain, out: placed}
      - {name: flatten-arrays, use: judge, spec: flatten-arrays.yaml, in: placed, out: flat}
      - {name: nest-blocks, use: judge, spec: nest-blocks.yaml, in: flat, out: nested}
      - {name: choose-storage, use: rewrite, spec: choose-storage.yaml, in: nested, out: typed}
  # These are for arrays that are reached through views, which Tiger lacks.
  - {insert: {name: split-regions, when: 'opt >= 2'}, after: form-checks}
  - {insert: {name: regroup-addresses, when: 'opt >= 2 && targetHas("indexed-addressing")'}, before: number-values-3}
  - insert: {name: offset-indexes, use: simplify, spec: offset-indexes.yaml, when: 'opt >= 2 && targetHas("indexed-addressing")'}
    after: unroll-loops
