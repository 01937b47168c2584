version: 1
dialect: structs
parent: ordered
summary: A class has only fields. Its methods have become functions and a table.

minus: [virtual, override, final, dispatch]

plus:
  class:
    '(class name:name parents:[name] fields:[member])': It has one parent, or none.
