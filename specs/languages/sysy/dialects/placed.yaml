version: 1
dialect: placed
parent: plain
summary: SysY without initialiser lists.
minus: [list]
plus:
  init:
    contents: Of an array.
  contents:
    '(zeroed entries:[entry])': Each element is zero, but for the entries.
  entry:
    '(entry index:int value:exp)': One element, counted in row-major order.
