# A temporary is definitely assigned where every path from the entry has set it.
version: 1
facts: [reads, writes]
direction: forward
meet: intersection
boundary: params
transfer:
  - name: assignment
    match: ['(move x _)', '(move-call x _ _)', '(phi x _)']
    gen: x
