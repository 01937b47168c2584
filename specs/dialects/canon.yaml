version: 1
dialect: canon
parent: tree
summary: Flat lists of statements. Expressions have no effects, and every call is a statement.

minus: [eseq, seq, do, call]

plus:
  stm:
    '(move-call target:local callee:name args:[exp])': Sets a temporary to the value that the function returns.
