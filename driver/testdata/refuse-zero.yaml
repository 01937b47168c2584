version: 1
extends: tiger
edit:
  - {insert: refuse-zero, after: desugar}
