version: 1
extends: tiger
edit:
  - insert: {name: dataflow, spec: 'nano:analyses/reaching-definitions.yaml', in: machine, out: machine, show: [steps, rounds]}
    after: select
