# RV32IM has no rotation, so the tile spells it out.
version: 1
extends: nano:targets/riscv32-linux.yaml
tiles:
  - name: rotl
    match: (rotl a b)
    fresh: [low, high]
    emit: ['sub {low}, zero, {b}', 'srl {low}, {a}, {low}', 'sll {high}, {a}, {b}', 'or {dst}, {high}, {low}']
