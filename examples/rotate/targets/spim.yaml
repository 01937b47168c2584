version: 1
extends: nano:targets/spim.yaml
instructions:
  'rol {d}, {s}, {n}': {means: (set d (rotl s n)), size: 3}
  'rol {d}, {s}, {t}': {means: (set d (rotl s t)), size: 4}
tiles:
  - {name: rotl, match: (rotl a b), emit: 'rol {dst}, {a}, {b}'}
  - {name: rotl-immediate, match: (rotl a (const k)), emit: 'rol {dst}, {a}, {k}'}
