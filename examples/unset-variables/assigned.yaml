# nano:analyses/definite-assignment.yaml, with one more rule: poison does not count.
version: 1
facts: [reads, writes]
direction: forward
meet: intersection
boundary: params
transfer:
  - name: declaration
    match: ['(move x (const -559038737))', '(move x (const-f32 +nan.0))']
    kill: x
  - name: assignment
    match: ['(move x _)', '(move-call x _ _)']
    gen: x
