# x86 rotates by the count in cl.
version: 1
extends: nano:targets/x86_64-linux.yaml
instructions:
  'roll %cl, {d}': {means: (set d (rotl d ecx)), clobbers: [zero, carry, less, parity]}
tiles:
  - {name: rotl, match: (rotl a b), emit: ['COPY ecx, {b}', 'COPY {dst}, {a}', 'roll %cl, {dst}']}
