version: 1
dialect: ast
parent: core
summary: Tiger as it was written. It is core with some sugar, less what Tiger cannot say.
interpreter: none

minus: [rem, primitive, constant, expect, int-type, string-type]

plus:
  exp:
    '(negate value:exp)': Unary minus.
    '(and left:exp right:exp)': a & b
    '(or left:exp right:exp)': a | b
    '(when test:exp then:exp)': An if with no else.
    '(for index:name from:exp to:exp body:exp)': A counted loop.
