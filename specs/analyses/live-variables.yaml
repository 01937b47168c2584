# A temporary is live where some path leads to a use of it, with no assignment to it on the way.
version: 1
facts: [reads, writes]
direction: backward
meet: union
gen: reads
transfer:
  - name: assignment
    match: ['(move x _)', '(move-call x _ _)', '(phi x _)']
    kill: x
