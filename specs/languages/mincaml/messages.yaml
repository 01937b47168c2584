# How the messages of typecheck.yaml show a type, and where they point.
version: 1
show: show
locate: value

judgments:
  show: TYPE is shown as ?TEXT
  part: TYPE is shown within another as ?TEXT
  parts: TYPES joined by SIGN are shown as ?TEXT
  value: EXP has its value at ?PART

rules:
  # As in OCaml, with ? for a hole.

  show: |
    (unit-type) is shown as "unit"
    (bool-type) is shown as "bool"
    (int-type) is shown as "int"
    (f64-type) is shown as "float"
    (array-type t) is shown as "{text} array"    where t is shown within another as text
    (tuple-type ts) is shown as text             where ts joined by " * " are shown as text
    (function-type [p...] r) is shown as text    where [p... r] joined by " -> " are shown as text

  show-part: |
    t@(tuple-type _) is shown within another as "({t})"
    t@(function-type _ _) is shown within another as "({t})"
    t is shown within another as "{t}"

  show-parts: |
    [t] joined by _ are shown as text  where t is shown within another as text
    [t ts...] joined by sign are shown as "{first}{sign}{rest}"
      where t is shown within another as first; ts joined by sign are shown as rest

  # A message about a long expression points at the part that gives its value.
  value: |
    (sequence _ last) has its value at last
    (let-value _ _ body) has its value at body
    (let-tuple _ _ body) has its value at body
    (let-rec _ _ _ body) has its value at body
