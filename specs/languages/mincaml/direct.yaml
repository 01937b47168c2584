version: 1
dialect: direct
parent: operations
summary: MinCaml in which a call of a known function names it. var is now only a variable, and apply calls only what is not known.

plus:
  exp:
    '(call callee:name args:[exp])': Calls a function that let rec declares.
    '(closure name:name)': Such a function as a value.
