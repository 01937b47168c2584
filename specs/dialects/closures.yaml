version: 1
dialect: closures
parent: typed
summary: >-
  typed, where any function may be a value, and takes along the variables that it uses.
  Such a value may be compared only with nil.

minus: [function-value]

plus:
  exp:
    '(closure name:name)': A function as a value. It shares the variables around it, and keeps them alive after their scope has ended.
