version: 1
dialect: ast
parent: core
summary: Fun as it was written.
interpreter: none
minus: [nil, assign, primitive, while, break, record, array, expect, field, index, variable, types]
plus:
  exp:
    '(and left:exp right:exp)': a && b
    '(or left:exp right:exp)': a || b
    '(write value:exp)': Writes a decimal integer, and has its value.
