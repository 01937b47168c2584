version: 1
dialect: bound
parent: core
summary: >-
  core, with each variable, function and type numbered as its declaration is, as in x.3.
  The library's names are gone: its calls are primitives, and its types are spelled out.
invariants: [names-are-bound, breaks-are-in-loops]
