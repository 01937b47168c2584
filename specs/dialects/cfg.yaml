version: 1
dialect: cfg
parent: canon
summary: Basic blocks, each entered only at its label and left only by its one exit.
lines: [block]

# An exit is no longer a statement, so it can stand only at the end of a block.
minus: [label, exit]

plus:
  function:
    '(function name:name site:site params:[local] frame:int blocks:[block])': Starts at its first block.

  block:
    '(block label:local steps:[stm] exit:exit)': A basic block.

  exit:
    '(tail-call callee:name args:[exp])': Gives this call's frame up, and returns what the callee returns.
