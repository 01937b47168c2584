# A language of its own: these five files lead to core, and the built-in passes do the rest.
version: 1
extends: tiger
extensions: [.toy]
dialects: [ast.yaml]
specs: {library: library.yaml}
edit:
  - {replace: parse-regex, with: {name: parse-regex, spec: tokens.yaml}}
  - {replace: read-grammar, with: {name: read-grammar, spec: grammar.yaml}}
  - {replace: desugar, with: {name: desugar, spec: desugar.yaml}}
