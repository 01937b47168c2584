version: 1
extends: tiger
edit:
  - insert: {name: rewrite, spec: specs/rules.yaml, in: core, out: core}
    after: desugar
