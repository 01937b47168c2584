# Fun: recursive functions over integers. It shares every pass of Tiger's from resolve on.
version: 1
extends: tiger
extensions: [.fun]
dialects: [ast.yaml]
specs: {library: library.yaml}
edit:
  - {replace: parse-regex, with: {name: parse-regex, spec: tokens.yaml}}
  - {replace: read-grammar, with: {name: read-grammar, spec: grammar.yaml}}
  - {replace: desugar, with: {name: desugar, spec: desugar.yaml}}
