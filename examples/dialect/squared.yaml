version: 1
dialect: squared
parent: core
summary: core with squares, and with no remainders.
minus: [rem]
plus:
  exp:
    '(square value:exp)': The value times itself. It is evaluated once.
