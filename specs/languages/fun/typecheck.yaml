# Fun's types: Int, Double and Void. These rules add to core's, and replace those of the same names.
#
#   (add (var x.1) (const-f64 1.5))
#   (add-f64 (var x.1) (const-f64 1.5))
version: 1
extends: nano:rules/typecheck.yaml
spaces: [val]

forms:
  (on-doubles): The operator for Doubles does it.

families:
  basic-type: [int-type, f64-type, string-type, unit-type]
  number: [int, const-f64]

judgments:
  number: EXP is a number
  mixed: TYPE and OTHER are mixed

rules:
  double: |
    |- e@(const-f64 _) : (f64-type) ~> e

  # Constants. Each use of one becomes its number.

  val: |
    when value is a number
    |- written means type
    |- value <= type "as the value" ~> value'
    bind val x as value' in top
    bind variable x as type in top
    bind constant x as x in top
    ---
    |- (constant x written value) declares []

  val-use: |
    |- (var x) : type ~> value  when find val x as value in top; find variable x as type in top

  number: |
    (number _) is a number
    (mul (int -1) (number _)) is a number

  # Operators

  # The grammar writes -x as a product with (int -1), which no program can spell. So it alone may meet a Double.
  negate: |
    |- value : found ~> value'
    |- e takes found at value as type how
    |- (sub (int 0) value') done how : _ ~> out
    ---
    |- e@(mul (int -1) value) : type ~> out

  arithmetic: |
    |- e takes a at left as wanted how
    wanted and found join as type  else "arithmetic takes two Ints or two Doubles, but these are {wanted} and {found}"
      hint "nothing is converted; a Double is written with a point, as in 2.0" when wanted and found are mixed
    |- e done how : _ ~> out
    ---
    |- e@(arithmetic left _) on a and found : type ~> out

  comparison: |
    |- e takes a at left as wanted how
    wanted and found join as _  else "a comparison takes two Ints or two Doubles, but these are {wanted} and {found}"
      hint "nothing is converted; a Double is written with a point, as in 2.0" when wanted and found are mixed
    |- e done how : _ ~> out
    ---
    |- e@(comparison left _) on a and found : (int-type) ~> out

  mixed: |
    (int-type) and (f64-type) are mixed
    (f64-type) and (int-type) are mixed

  double-operand: |
    not head of e is :rem  else "% takes only Ints, but this is a Double" at operand
    ---
    |- e takes (f64-type) at operand as (f64-type) (on-doubles)

  operand: |
    head of e is op
    find operator op as overloads in library
    overloads take found as type how  else "an operand must be an Int or a Double, but this is {found}" at operand
    ---
    |- e takes found at operand as type how

  apply-to-doubles: |
    |- (sub (int 0) a) done (on-doubles) : (f64-type) ~> (neg-f64 a)
    |- (add a b) done (on-doubles) : (f64-type) ~> (add-f64 a b)
    |- (sub a b) done (on-doubles) : (f64-type) ~> (sub-f64 a b)
    |- (mul a b) done (on-doubles) : (f64-type) ~> (mul-f64 a b)
    |- (div a b) done (on-doubles) : (f64-type) ~> (div-f64 a b)
    |- e@(rem _ _) done (on-doubles) : (f64-type) ~> e  # only after the error above
    |- (eq a b) done (on-doubles) : (int-type) ~> (eq-f64 a b)
    |- (ne a b) done (on-doubles) : (int-type) ~> (ne-f64 a b)
    |- (lt a b) done (on-doubles) : (int-type) ~> (lt-f64 a b)
    |- (le a b) done (on-doubles) : (int-type) ~> (le-f64 a b)
    |- (gt a b) done (on-doubles) : (int-type) ~> (gt-f64 a b)
    |- (ge a b) done (on-doubles) : (int-type) ~> (ge-f64 a b)

  # Choice and functions

  if: |
    |- test <= (int-type) "as the condition" ~> test'
    |- then : wanted ~> then'
    |- otherwise : found ~> otherwise'
    wanted and found join as type  else "the branches of an if must agree, but this is {found} and the other is {wanted}" at otherwise
      note then "the other branch is here"
    ---
    |- (if test then otherwise) : type ~> (if type test' then' otherwise')

  function-heading: |
    |- written-result means result
    each |- written means type; bind variable x as type in top;
      not type = (unit-type)  else "the parameter {x} cannot be Void" at x
    bind function f as (signature [type...] result) in top
    ---
    |- (function f [(member x written)...] written-result _) has type (signature [type...] result)

  function-body: |
    |- body : found ~> body'
    found fits result  else "the result of {f} is declared as {result}, but this is {found}" at body
      hint "a type that is left out is Int; write : Void or : Double before the =" when result = (int-type)
    ---
    |- (function f [(member x _)...] _ body) with (signature [type...] result)
      ~> (function f (linked) [(param x type (in-frame))...] result body')

  # What messages call the types.
  show: |
    (int-type) is shown as "an Int"
    (f64-type) is shown as "a Double"
    (unit-type) is shown as "Void"
    (string-type) is shown as "a text"
    (named name) is shown as "a value of type {name}"
