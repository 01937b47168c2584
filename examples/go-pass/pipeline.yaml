version: 1
extends: tiger
edit:
  - insert: trace-calls
    after: desugar
