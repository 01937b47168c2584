version: 1
extends: tiger
edit:
  - insert: {name: exec, command: [sed, 's/(add /(mul /'], in: core, out: core}
    after: desugar
