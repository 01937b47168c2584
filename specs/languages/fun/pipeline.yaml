# Fun: recursive functions over Ints and Doubles. It shares every pass of Tiger's from escape on.
version: 1
extends: tiger
extensions: [.fun]
dialects: [core.yaml, ast.yaml]
specs: {library: library.yaml, routines: routines.yaml}
edit:
  - {replace: parse-regex, with: {name: parse-regex, spec: tokens.yaml}}
  - {replace: read-grammar, with: {name: read-grammar, spec: grammar.yaml}}
  - {replace: desugar, with: {name: desugar, spec: desugar.yaml}}
  - {replace: resolve, with: {name: resolve, spec: resolve.yaml}}
  - {replace: typecheck, with: {name: typecheck, spec: typecheck.yaml}}
