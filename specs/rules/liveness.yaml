# A register is live where some path leads to a read of it with no write on the way.
# An instruction has two properties: the virtual registers that it reads, and those that it writes.
version: 1
direction: backward
meet: union
gen: reads
kill: writes
