# A block dominates another if every path from the entry to that one goes through it.
# The facts at the end of a block are its dominators, itself among them.
version: 1
facts: label
direction: forward
meet: intersection
gen: label
