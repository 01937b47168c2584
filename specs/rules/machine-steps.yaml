# A dataflow analysis sees an instruction as the statements that its target says it means. These two forms fill the gaps.
# No pass gives this dialect: it is what the patterns of an analysis are checked against.
version: 1
dialect: steps
parent: ssa
summary: The statements of cfg and ssa, and those that stand for machine instructions.

plus:
  exp:
    '(unknown operands:[exp])': A value that no operator describes, such as what a call leaves in a register.

  stm:
    '(use operands:[exp])': Reads the operands, as an instruction does that puts an argument on the stack.
