version: 1
dialect: nested
parent: flat
summary: SysY without blocks.
minus: [block, declare, do]
plus:
  exp:
    '(let declarations:[declaration] body:exp)': Each declaration is in scope from the next on.
