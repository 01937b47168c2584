# The first MIPS32 has no rotation, so the tile spells it out.
version: 1
extends: nano:targets/mips-linux.yaml
tiles:
  - name: rotl
    match: (rotl a b)
    fresh: [low, high]
    emit: ['subu {low}, $zero, {b}', 'srlv {low}, {a}, {low}', 'sllv {high}, {a}, {b}', 'or {dst}, {high}, {low}']
