version: 1
dialect: ast
parent: core
summary: While as it was written. Its statements are expressions of core with no value.
interpreter: none
minus: [string, nil, call, primitive, break, let, record, array, expect, field, index]
plus:
  exp:
    '(and left:exp right:exp)': a && b
    '(or left:exp right:exp)': a || b
    '(read place:place)': Reads a decimal integer.
    '(write value:exp)': Writes a decimal integer.
    '(write-text value:text)': Writes a text.
    '(scope body:exp)': The body, whose variables need no declaration.
    '(declare names:[name] body:exp)': The body, with these variables at 0.
