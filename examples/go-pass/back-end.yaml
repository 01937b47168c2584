# Tiger, with constant propagation and a register allocator from the folder mynano.
version: 1
extends: tiger
edit:
  - insert: {name: find-constants, conditional: true, when: 'opt >= 1'}
    after: to-ssa
  - replace: color
    with: {name: linear-scan, spec: registers.yaml}
