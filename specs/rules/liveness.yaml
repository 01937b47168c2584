# A register is live where some path leads to a read of it with no write on the way.
# An instruction is seen as the statements that it means, so one that sets a register is a move. The other two forms are of cfg and ssa.
version: 1
facts: [reads, writes]
direction: backward
meet: union
gen: reads
transfer:
  - {name: assignment, match: ['(move x _)', '(move-call x _ _)', '(phi x _)'], kill: x}
