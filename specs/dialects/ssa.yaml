# How ssa is dumped. The optimiser works on a dense form that Go defines, so an edit to a copy of this file is refused.
version: 1
dialect: ssa
parent: cfg
summary: Basic blocks in which each temporary is set once, before its every use, and each loop has one way in.

plus:
  stm:
    '(phi target:local sources:[source])': Stands first in its block. Takes the value for the block that control came from.

  source:
    '(from block:local value:exp)': One predecessor's value. The phis of a block all read before any is set.
