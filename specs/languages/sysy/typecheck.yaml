# The scopes and types of SysY.
#
#   const int n = 1 + 1;  float a[n][n] = {1, 2, {n}};
#   (static a.2 (array-of 2 (array-of 2 (f32-type))) (list [(list [(const-f32 1.0) (const-f32 2.0)]) (list [(const-f32 2.0)])]))
#
# A type may depend on a constant, and that on an array's initialiser. So one pass does scopes, types and constants together.
version: 1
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
  literal: [int, const-f32]
  comparison: [eq, ne, lt, le, gt, ge]
  operator: [add, sub, mul, div, rem, eq, ne, lt, le, gt, ge,
    add-f32, sub-f32, mul-f32, div-f32, eq-f32, ne-f32, lt-f32, le-f32, gt-f32, ge-f32]
  unary: [neg-f32, int-to-f32, f32-to-int]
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
  declaration: 'SCOPE |- DECLARATION declares ?OUT'
  define: 'SCOPE |- DEFINITION defines a KIND NUMBER ~> ?OUT'
  store: '|- NAME stores INIT as a KIND TYPE meaning ?MEANING ~> ?OUT'
  storage: STATIC needs the storage ?DECLARATIONS
  parameter: 'SCOPE |- PARAMETER passes ?NAME as ?TYPE'
  shape: 'SCOPE |- DIMENSIONS of NUMBER make ?TYPE of size ?SIZE'
  init: 'SCOPE |- INIT initialises TYPE ~> ?OUT'
  first: 'SCOPE |- ITEMS begin with TYPE leaving ?REST ~> ?OUT'
  fill: 'SCOPE |- ITEMS fill TYPE leaving ?REST ~> ?OUT'
  give: 'SCOPE |- ITEMS give COUNT of TYPE to ROW leaving ?REST'
  overflow: ITEMS overflow TYPE
  fold: '|- INIT of TYPE folds to ?OUT'
  evaluate: {notation: '|- EXP has the value ?VALUE', else: '"a constant is needed here, but this is a call"'}
  select: 'ITEMS at INDEX of TYPE give ?VALUE'
  zero: TYPE starts as ?ZERO
  show: TYPE is shown as ?TEXT
  library: the library is ?ROUTINES
  program: '|- PROGRAM ~> ?OUT'

start: '|- input ~> output'
show: show

rules:
  # ---- Expressions

  literal: |
    _ |- e@(int _) : (int-type) ~> e
    _ |- e@(const-f32 _) : (f32-type) ~> e

  name: |
    find value x as it in S  else "the variable {x} is not declared"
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
      S |- (index array i) : element ~> (index element array' i')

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

  library-call: |
    when find value f as it@(a-routine _ params result) in S
    S |- e passes args to params of it ~> args'
    ---
    S |- e@(call f args) : result ~> (library f result args')

  call: |
    find value f as it in S  else "the function {f} is not declared"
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
  test: |
    S |- e@(comparison _ _) is a test ~> e'  where S |- e : _ ~> e'
    S |- e@(logical _ _) is a test ~> e'     where S |- e : _ ~> e'
    S |- e is a test ~> e'                   where S |- (ne e (int 0)) : _ ~> e'

  check: |
    S |- e : found ~> e'
    e' from found to wanted ~> out  else "expected {wanted} {role}, but found {found}"
    ---
    S |- e <= wanted role ~> out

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

  place: |
    S |- (index array _) is a place  where S |- array is a place
    S |- (var x) is a place  where find value x as (a-variable _ _) in S  else "{x} is a constant, so it cannot be assigned"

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

  while: |
    S |- test is a test ~> test'
    new scope loop inside S
    bind context :loop as :inside in loop
    loop |- body ok ~> body'
    ---
    S |- (while test body) ok ~> (while test' body')

  jump: |
    head of s is word
    find context :loop as _ in S  else "{word} must be inside a loop" at s
    ---
    S |- s@(jump) ok ~> s

  skip: |
    _ |- s@(skip) ok ~> s

  return: |
    find context :function as (a-function f _ result) in S
    not result = (unit-type)  else "{f} is void, so it cannot return a value" note f "it is declared here"
    S |- e <= result "as the result of {f}" ~> e'
    ---
    S |- (return e) ok ~> (return e')

  leave: |
    find context :function as (a-function f _ result) in S
    result = (unit-type)  else "{f} must return {result}" note f "it is declared here"
    ---
    S |- s@(leave) ok ~> s

  # ---- Declarations

  program: |
    the library is [routine@(a-routine name _ _)...]
    each bind value name as routine in top
    new scope S inside top
    bind context :variables as :global in S
    each S |- global declares declared
    concatenate declared as globals
    find value :main as it in S  else "the program has no function main"
    let (a-function main [] (int-type)) be it  else "main must be declared as int main()" at it
    ---
    |- (program [global...]) ~> (unit globals main)

  # The parameters and the outermost locals share a scope.
  function: |
    new scope inner inside S
    each inner |- parameter passes x as type; fresh x' like x;
      declare value x as (a-variable x' type) in inner  else "the parameter {x} is declared twice"
    fresh f' like f
    let it be (a-function f' [type...] result)
    declare value f as it in S  else "{f} is declared twice"
    bind context :function as it in inner
    bind context :variables as :local in inner
    inner |- items make a block ~> body
    ---
    S |- (function f [parameter...] result (block items)) declares [(function f' [(parameter x' type)...] result body)]

  parameter: |
    _ |- (parameter x type) passes x as type
    S |- (array-parameter x number dimensions) passes x as (view-type row)  where S |- dimensions of number make row of size _

  variables: |
    find context :variables as kind in S
    each S |- definition defines a kind number ~> defined
    concatenate defined as out
    ---
    S |- (variables number [definition...]) declares out

  constants: |
    each S |- definition defines a :constant number ~> defined
    concatenate defined as out
    ---
    S |- (constants number [definition...]) declares out

  # The name is in scope in its initialiser, but as yet means nothing.
  define: |
    S |- dimensions of number make type of size _
    new hole it
    declare value x as it in S  else "{x} is declared twice"
    S |- init initialises type ~> init'
    fresh x' like x
    |- x' stores init' as a kind type meaning meaning ~> out
    fill it with meaning
    bind value x' as meaning in top
    ---
    S |- (define x dimensions init) defines a kind number ~> out

  store-variable: |
    |- x stores init as a :local type meaning (a-variable x type) ~> [(local x type init)]
    |- x stores init as a :global type meaning (a-variable x type) ~> [(static x type value)]  where |- init of type folds to value

  store-constant: |
    not init = (uninitialized)  else "the constant {x} needs a value"
    |- init of type folds to value
    (static x type value) needs the storage out
    ---
    |- x stores init as a :constant type meaning (a-constant x type value) ~> out

  storage: |
    (static _ (number) _) needs the storage []
    array needs the storage [array]

  no-dimension: |
    _ |- [] of number make number of size 1

  dimension:
    rule: |
      S |- e : (int-type) ~> e'  else "expected an int as the length, but found {found}"
      |- e' has the value n
      {n > 0}  else "the length of an array must be positive, but this is {n}" at e
      S |- inner of number make row of size size
      {n * size <= 500000000}  else "this array is too large" at e
      ---
      S |- [e inner...] of number make (array-of n row) of size {n * size}
    examples:
      - 'top |- [(int 2) (add (int 1) (int 2))] of (int-type) make (array-of 2 (array-of 3 (int-type))) of size 6'
      - {prove: 'top |- [(int 0)] of (int-type) make _ of size _', error: 'the length of an array must be positive, but this is 0'}

  # ---- Initialisers. The rules put back the braces that the source may leave out.

  no-initialiser: |
    _ |- init@(uninitialized) initialises _ ~> init

  list:
    rule: |
      S |- items fill type leaving rest ~> out
      rest overflow type
      ---
      S |- (list items) initialises type@(array-of _ _) ~> out
    examples:
      - >-
        top |- (list [(int 1) (int 2) (list [(int 3)]) (int 4)]) initialises (array-of 3 (array-of 2 (int-type)))
        ~> (list [(list [(int 1) (int 2)]) (list [(int 3)]) (list [(int 4)])])
      - {prove: 'top |- (list [(int 1) (int 2)]) initialises (array-of 1 (int-type)) ~> _', error: 'there is no room for this in an array int[1]'}

  overflow: |
    [] overflow _
    [item _...] overflow type  where error "there is no room for this in {type}" at item

  one-value: |
    _ |- e initialises (array-of _ _) ~> e   where error "an array is initialised by a list in braces"
    S |- (list [e]) initialises type ~> e'   where S |- e initialises type ~> e'
    _ |- e@(list _) initialises type ~> e    where error "expected {type} here, but found a list"
    S |- e initialises type ~> e'            where S |- e <= type "as the initial value" ~> e'

  fill: |
    new scope row
    S |- items give n of element to row leaving rest
    all element entries of row are elements
    ---
    S |- items fill (array-of n element) leaving rest ~> (list elements)

  give-none: |
    _ |- [] give _ of _ to _ leaving []
    _ |- items give 0 of _ to _ leaving items

  give-one: |
    S |- items begin with type leaving others ~> first
    add first to the element entries of row
    S |- others give {n - 1} of type to row leaving rest
    ---
    S |- items give n of type to row leaving rest

  # A row without braces takes as many items as it has room for.
  first: |
    S |- [item@(list _) rest...] begin with type leaving rest ~> out  where S |- item initialises type ~> out
    S |- items begin with row@(array-of _ _) leaving rest ~> out      where S |- items fill row leaving rest ~> out
    S |- [item rest...] begin with type leaving rest ~> out           where S |- item initialises type ~> out

  # ---- Constant expressions. They have been checked, so each operator says at which type it works.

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

  constant-logical: |
    |- (and a _) has the value 0  when |- a has the value 0
    |- (or a _) has the value 1   when |- a has the value 1
    |- (logical a b) has the value value  where |- a has the value _; |- b has the value value

  constant-array: |
    find value x as it in top  else "a constant is needed here, but {x} is a parameter"
    let (a-constant _ _ list) be it  else "a constant is needed here, but {x} is a variable" at x note it "it is declared here"
    ---
    |- (var x) has the value list

  constant-element: |
    |- array has the value (list items)
    |- i has the value n
    items at n of type give value
    ---
    |- (index type array i) has the value value

  select: |
    items at n of _ give value  when item {n + 1} of items is e; |- e has the value value
    _ at _ of type give value   where type starts as zero; |- zero has the value value

  zero: |
    (int-type) starts as (int 0)
    (f32-type) starts as (const-f32 0.0)
    (array-of _ _) starts as (list [])

  # ---- The library, which routines.yaml holds

  library: |
    the library is [(a-routine :getint [] (int-type))
      (a-routine :getch [] (int-type))
      (a-routine :getfloat [] (f32-type))
      (a-routine :getarray [(any-array (int-type))] (int-type))
      (a-routine :getfarray [(any-array (f32-type))] (int-type))
      (a-routine :putint [(int-type)] (unit-type))
      (a-routine :putch [(int-type)] (unit-type))
      (a-routine :putfloat [(f32-type)] (unit-type))
      (a-routine :putarray [(int-type) (any-array (int-type))] (unit-type))
      (a-routine :putfarray [(int-type) (any-array (f32-type))] (unit-type))
      (a-routine :starttime [] (unit-type))
      (a-routine :stoptime [] (unit-type))]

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
