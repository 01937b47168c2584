# The values of constant expressions; see typecheck.yaml.
#
# An expression has been checked by now, so its conversions are written out and each operator says at which type it works.
# The value of an array is its list.
version: 1

families:
  literal: [int, const-f32]
  unary: [neg-f32, int-to-f32, f32-to-int]
  operator: [add, sub, mul, div, rem, eq, ne, lt, le, gt, ge,
    add-f32, sub-f32, mul-f32, div-f32, eq-f32, ne-f32, lt-f32, le-f32, gt-f32, ge-f32]

judgments:
  fold: '|- INIT of TYPE folds to ?OUT'
  evaluate: {notation: '|- EXP has the value ?VALUE', else: '"a constant is needed here, but this is a call"'}
  short-circuit: LOGICAL comes to ?VALUE
  select: 'ITEMS at INDEX of TYPE give ?VALUE'
  zero: TYPE starts as ?ZERO

rules:
  # The initialiser of a global or a constant becomes literals.
  fold: |
    |- (uninitialized) of type folds to zero  where type starts as zero
    |- (list [item...]) of (array-of _ type) folds to (list [item'...])  where each |- item of type folds to item'
    |- e of (int-type) folds to (int n)        where |- e has the value n
    |- e of (f32-type) folds to (const-f32 x)  where |- e has the value x

  constant-literal: |
    |- (literal value) has the value value
    |- list@(list _) has the value list

  constant-unary: |
    |- a has the value x
    (unary x) computes value
    ---
    |- (unary a) has the value value

  constant-binary:
    rule: |
      |- a has the value x
      |- b has the value y
      (operator x y) computes value  else "this constant expression divides by zero"
      ---
      |- (operator a b) has the value value
    examples:
      - '|- (div (int -7) (int 2)) has the value -3'
      - '|- (add-f32 (const-f32 16777216.0) (const-f32 1.0)) has the value 16777216.0'

  constant-logical:
    rule: |
      |- a has the value x
      (logical x b) comes to value
      ---
      |- (logical a b) has the value value
    examples:
      - '|- (and (int 0) (div (int 1) (int 0))) has the value 0'

  short-circuit: |
    (and 0 _) comes to 0
    (or 1 _) comes to 1
    (logical _ b) comes to value  where |- b has the value value

  # The rule use has replaced each constant number, so only an array can be found here.
  constant-name: |
    find value x as it in top  else "a constant is needed here, but {x} is a parameter" at e
    let (a-constant _ _ list) be it  else "a constant is needed here, but {x} is a variable" note it "it is declared here"
    ---
    |- e@(var x) has the value list

  # This only leads to the message above.
  constant-parameter: |
    |- (index (view-type _) array _) has the value value  where |- array has the value value

  constant-element:
    rule: |
      |- array has the value (list items)
      |- i has the value n
      {0 <= n && n < length}  else "the index {n} is out of range, as the length is {length}" at i
      items at n of type give value
      ---
      |- (index (array-of length type) array i) has the value value
    examples:
      - '|- (index (array-of 3 (int-type)) (list [(int 7)]) (int 2)) has the value 0'

  # An element that the list leaves out is zero.
  select: |
    items at n of _ give value  when item {n + 1} of items is e; |- e has the value value
    _ at _ of type give value   where type starts as zero; |- zero has the value value

  zero: |
    (int-type) starts as (int 0)
    (f32-type) starts as (const-f32 0.0)
    (array-of _ _) starts as (list [])
