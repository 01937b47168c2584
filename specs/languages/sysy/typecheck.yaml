# The scopes and types of SysY.
#
#   const int n = 1 + 1;  float a[n][n] = {1, 2, {n}};
#   (static a.2 (array-of 2 (array-of 2 (f32-type))) (list [(list [(const-f32 1.0) (const-f32 2.0)]) (list [(const-f32 2.0)])]))
#
# A type may depend on a constant, and that on an array's initialiser. So one pass does scopes, types and constants together.
# This file has the expressions and statements. The rest is in declarations.yaml and constants.yaml.
version: 1
extends: declarations.yaml
renumbers: true
spaces: [value, context, element] # variables, constants and functions share the name space value

forms:
  (a-variable name type): What a name may stand for.
  (a-constant name type value): Its value is a literal, or a list.
  (a-function name params result): A function of the program.
  (a-routine name params result): A function of the library.
  (any-array element): An array of any rank, which the library takes as flat.

families:
  number: [int-type, f32-type]
  comparison: [eq, ne, lt, le, gt, ge]
  jump: [break, continue]
  callable: [a-function, a-routine]

judgments:
  exp: 'SCOPE |- EXP : ?TYPE ~> ?OUT'
  number: 'SCOPE |- EXP is a number of ?TYPE ~> ?OUT'
  test: 'SCOPE |- EXP is a test ~> ?OUT'
  check: 'SCOPE |- EXP <= TYPE ROLE ~> ?OUT' # the role completes "expected an int ..."
  convert: 'EXP from TYPE to WANTED ~> ?OUT'
  join: TYPE and OTHER join as ?BOTH
  operate: 'OPERATION on TYPE : ?RESULT ~> ?OUT'
  use: '|- NAME used as MEANING : ?TYPE ~> ?OUT'
  arguments: 'SCOPE |- CALL passes ARGS to PARAMS of FUNCTION ~> ?OUT'
  element: TYPE holds ?ELEMENT
  innermost: TYPE is made of ?NUMBER with ?DIMENSIONS
  place: {notation: 'SCOPE |- EXP is a place', else: '"only a variable or an element can be assigned"'}
  statement: 'SCOPE |- STATEMENT ok ~> ?OUT'
  unused: 'EXP gives TYPE unused ~> ?OUT'
  items: 'SCOPE |- ITEMS make a block ~> ?OUT'
  item: 'SCOPE |- ITEM adds ?OUT'
  show: TYPE is shown as ?TEXT

start: '|- input ~> output'
show: show

rules:
  # ---- Expressions

  literal: |
    _ |- e@(int _) : (int-type) ~> e
    _ |- e@(const-f32 _) : (f32-type) ~> e

  name: |
    find value x as it in S  else scope "the variable {x} is not declared"
    it is known              else scope "{x} is used in its own initialiser" at x
    |- x used as it : type ~> out  else "{x} is a function, so it needs its arguments" note it "it is declared here"
    ---
    S |- (var x) : type ~> out

  # A constant number gives way to its value.
  use: |
    |- _ used as (a-constant _ type (literal value)) : type ~> (literal value)
    |- _ used as (a-constant x type _) : type ~> (var x)
    |- _ used as (a-variable x type) : type ~> (var x)

  index:
    rule: |
      S |- array : type ~> array'
      type holds element  else "expected an array to index, but found {type}" at array
      S |- i : (int-type) ~> i'  else "expected an int as the index, but found {found}"
      ---
      S |- (index array i) : element ~> (index type array' i')
    examples:
      - {prove: 'top |- (index (int 1) (int 0)) : _ ~> _', error: 'expected an array to index, but found an int'}

  # If either operand is a float, the other is converted.
  binary:
    rule: |
      S |- a is a number of left ~> a'
      S |- b is a number of right ~> b'
      left and right join as type
      a' from left to type ~> a''
      b' from right to type ~> b''
      (binary a'' b'') on type : result ~> out  else "% is for ints only, but here it has a float"
      ---
      S |- (binary a b) : result ~> out
    examples:
      - 'top |- (add (int 1) (const-f32 0.5)) : (f32-type) ~> (add-f32 (const-f32 1.0) (const-f32 0.5))'
      - 'top |- (lt (const-f32 0.5) (int 1)) : (int-type) ~> (lt-f32 _ _)'
      - {prove: 'top |- (rem (int 1) (const-f32 2.0)) : _ ~> _', error: '% is for ints only, but here it has a float'}

  join: |
    (int-type) and type join as type
    (f32-type) and _ join as (f32-type)

  # The form for each operator at each type. There is no % of floats.
  operator: |
    (negate a) on (int-type) : (int-type) ~> (sub (int 0) a)
    (negate a) on (f32-type) : (f32-type) ~> (neg-f32 a)
    e on (int-type) : (int-type) ~> e
    (add a b) on (f32-type) : (f32-type) ~> (add-f32 a b)
    (sub a b) on (f32-type) : (f32-type) ~> (sub-f32 a b)
    (mul a b) on (f32-type) : (f32-type) ~> (mul-f32 a b)
    (div a b) on (f32-type) : (f32-type) ~> (div-f32 a b)
    (eq a b) on (f32-type) : (int-type) ~> (eq-f32 a b)
    (ne a b) on (f32-type) : (int-type) ~> (ne-f32 a b)
    (lt a b) on (f32-type) : (int-type) ~> (lt-f32 a b)
    (le a b) on (f32-type) : (int-type) ~> (le-f32 a b)
    (gt a b) on (f32-type) : (int-type) ~> (gt-f32 a b)
    (ge a b) on (f32-type) : (int-type) ~> (ge-f32 a b)

  sign: |
    S |- (plus e) : type ~> e'  where S |- e is a number of type ~> e'
    S |- (negate e) : type ~> out  where S |- e is a number of type ~> e'; (negate e') on type : _ ~> out

  logical: |
    S |- a is a test ~> a'
    S |- b is a test ~> b'
    ---
    S |- (logical a b) : (int-type) ~> (logical a' b')

  # In int f = f(), the second f is the variable already, and is refused as any use of it would be.
  call-in-own-initialiser: |
    when find value f as it in S; not it is known
    S |- (var f) : type ~> out
    ---
    S |- (call f _) : type ~> out

  library-call: |
    when find value f as it@(a-routine _ params result) in S
    S |- e passes args to params of it ~> args'
    ---
    S |- e@(call f args) : result ~> (library f result args')

  call: |
    find value f as it in S  else scope "the function {f} is not declared"
    let (a-function f' params result) be it  else "{f} is not a function" at f note it "it is declared here"
    S |- e passes args to params of it ~> args'
    ---
    S |- e@(call f args) : result ~> (call f' args')

  arguments: |
    length of param is wanted
    length of arg is given
    given = wanted  else "{f} takes {count(wanted, 'argument')}, but is given {given}" note f "it is declared here"
    each S |- arg <= param "as argument {nth} of {f}" ~> arg'
    ---
    S |- _ passes [arg...] to [param...] of f ~> [arg'...]

  # ---- Conversions

  number: |
    S |- e : found ~> e'
    let type@(number) be found  else "expected a number, but found {found}"
    ---
    S |- e is a number of type ~> e'

  # A test gives 1 or 0. Any other number is compared with zero.
  test:
    rule: |
      S |- e@(comparison _ _) is a test ~> e'  where S |- e : _ ~> e'
      S |- e@(logical _ _) is a test ~> e'     where S |- e : _ ~> e'
      S |- e is a test ~> e'                   where S |- (ne e (int 0)) : _ ~> e'
    examples:
      - 'top |- (const-f32 0.5) is a test ~> (ne-f32 (const-f32 0.5) (const-f32 0.0))'

  # Wherever a type is wanted, a value may be converted to it.
  check:
    rule: |
      S |- e : found ~> e'
      e' from found to wanted ~> out  else "expected {wanted} {role}, but found {found}"
      ---
      S |- e <= wanted role ~> out
    examples:
      - 'top |- (const-f32 2.5) <= (int-type) "here" ~> (f32-to-int (const-f32 2.5))'

  convert-number: |
    e from type to type ~> e
    (int n) from _ to (f32-type) ~> (const-f32 x)  where (int-to-f32 n) computes x
    e from (int-type) to (f32-type) ~> (int-to-f32 e)
    e from (f32-type) to (int-type) ~> (f32-to-int e)

  # An array that is passed forgets its length, but not that of its rows.
  convert-array:
    rule: |
      e from (array-of _ row) to (view-type row) ~> e
      e from type to (any-array number) ~> e  where type holds row; row is made of number with _
    examples:
      - '(var :a) from (array-of 2 (array-of 3 (int-type))) to (view-type (array-of 3 (int-type))) ~> _'

  element: |
    (array-of _ element) holds element
    (view-type element) holds element

  # ---- Statements

  block: |
    new scope inner inside S
    inner |- items make a block ~> out
    ---
    S |- (block items) ok ~> out

  # Each item sees the declarations before it, since they add to S as they are checked.
  items: |
    each S |- item adds added
    concatenate added as items
    ---
    S |- [item...] make a block ~> (block items)

  item: |
    S |- e@(group _ _) adds [(declare d)...]  where S |- e declares [d...]
    S |- s adds [(do s')]                     where S |- s ok ~> s'

  assign: |
    S |- place is a number of type ~> place'
    S |- place is a place
    S |- value <= type "to assign" ~> value'
    ---
    S |- (assign place value) ok ~> (assign place' value')

  # An element can be assigned if its array can.
  place: |
    S |- (index array _) is a place  where S |- array is a place
    S |- (var x) is a place  when not find value x as (a-constant _ _ _) in S

  constant-place: |
    find value x as it in S
    error "{x} is a constant, so it cannot be assigned" note it "it is declared here"
    ---
    S |- (var x) is a place

  evaluate: |
    S |- e : type ~> e'
    e' gives type unused ~> out
    ---
    S |- (evaluate e) ok ~> out

  unused: |
    e gives (unit-type) unused ~> (evaluate e)
    e gives _ unused ~> (discard e)

  if: |
    S |- test is a test ~> test'
    S |- then ok ~> then'
    S |- otherwise ok ~> otherwise'
    ---
    S |- (if test then otherwise) ok ~> (if test' then' otherwise')

  # The name space context says what a statement is inside of.
  while: |
    S |- test is a test ~> test'
    new scope loop inside S
    bind context :loop as :inside in loop
    loop |- body ok ~> body'
    ---
    S |- (while test body) ok ~> (while test' body')

  jump:
    rule: |
      head of s is word
      find context :loop as _ in S  else scope "{word} must be inside a loop" at s
      ---
      S |- s@(jump) ok ~> s
    examples:
      - 'top |- (while (int 1) (block [(break)])) ok ~> _'
      - {prove: 'top |- (continue) ok ~> _', error: 'continue must be inside a loop'}

  skip: |
    _ |- s@(skip) ok ~> s

  return-from-void: |
    when find context :function as (a-function f _ (unit-type)) in S
    S |- e : (unit-type) ~> e'  else "{f} is void, so it cannot return a value" note f "it is declared here"
    ---
    S |- (return e) ok ~> (return e')

  return: |
    find context :function as (a-function f _ result) in S
    S |- e <= result "as the result of {f}" ~> e'
    ---
    S |- (return e) ok ~> (return e')

  leave: |
    find context :function as (a-function f _ result) in S
    result = (unit-type)  else "{f} must return {result}" note f "it is declared here"
    ---
    S |- s@(leave) ok ~> s

  # ---- Messages

  show: |
    (int-type) is shown as "an int"
    (f32-type) is shown as "a float"
    (unit-type) is shown as "no value"
    (any-array (int-type)) is shown as "an array of ints"
    (any-array (f32-type)) is shown as "an array of floats"
    (callable f _ _) is shown as "{f}"
    type is shown as "an array int{lengths}"    when type is made of (int-type) with lengths
    type is shown as "an array float{lengths}"  when type is made of (f32-type) with lengths

  made-of: |
    type@(number) is made of type with ""
    (array-of n row) is made of type with "[{n}]{lengths}"  where row is made of type with lengths
    (view-type row) is made of type with "[]{lengths}"      where row is made of type with lengths
