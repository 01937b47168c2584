# An operator of your own, with no Go: its declaration, a rule that makes it, and a tile for each target.
#
#   nano -O2 -p examples/rotate examples/rotate/checksum.tig --trace-rules=rotate-by-one,rotate-twice
#   nano blame -O2 -p examples/rotate examples/rotate/checksum.tig
#   nano lint -p examples/rotate
version: 1
extends: tiger
specs:
  operators: operators.yaml
targets:
  spim: targets/spim.yaml
  mips-linux: targets/mips-linux.yaml
  riscv32-linux: targets/riscv32-linux.yaml
  x86_64-linux: targets/x86_64-linux.yaml
  llvm: targets/llvm.yaml
edit:
  # It comes early, so the rest of the optimiser folds, shares and hoists the rotations.
  - insert: {name: find-rotations, use: simplify, spec: rules.yaml, when: 'opt >= 1'}
    after: number-values
