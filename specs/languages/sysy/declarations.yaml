# Functions, variables and their initialisers; see typecheck.yaml.
version: 1
extends: constants.yaml

judgments:
  program: '|- PROGRAM ~> ?OUT'
  library: the library is ?ROUTINES
  declaration: 'SCOPE |- DECLARATION declares ?OUT'
  parameter: 'SCOPE |- PARAMETER passes ?NAME as ?TYPE'
  define: 'SCOPE |- DEFINITION defines a KIND NUMBER ~> ?OUT'
  store: '|- NAME stores INIT as a KIND TYPE meaning ?MEANING ~> ?OUT'
  storage: STATIC needs the storage ?DECLARATIONS
  shape: 'SCOPE |- DIMENSIONS of NUMBER make ?TYPE of size ?SIZE'
  init: 'SCOPE |- INIT initialises TYPE ~> ?OUT'
  fill: 'SCOPE |- ITEMS fill TYPE leaving ?REST ~> ?OUT'
  overflow: ITEMS overflow TYPE
  give: 'SCOPE |- ITEMS give COUNT of TYPE to ROW leaving ?REST'
  first: 'SCOPE |- ITEMS begin with TYPE leaving ?REST ~> ?OUT'

rules:
  # ---- The program and its functions

  # The library is in a scope round the globals, so that they may hide it.
  program: |
    the library is [routine@(a-routine name _ _)...]
    each bind value name as routine in top
    new scope S inside top
    bind context :variables as :global in S
    each S |- global declares declared
    concatenate declared as globals
    find value :main as it in S  else scope "the program has no function main"
    let (a-function main [] (int-type)) be it  else "main must be declared as int main()" at it
    ---
    |- (program [global...]) ~> (unit globals main)

  # The parameters and the outermost locals share a scope.
  function: |
    new scope inner inside S
    each inner |- parameter passes x as type; fresh x' like x;
      declare value x as (a-variable x' type) in inner  else scope "the parameter {x} is declared twice"
    fresh f' like f
    let it be (a-function f' [type...] result)
    declare value f as it in S  else scope "{f} is declared twice"
    bind context :function as it in inner
    bind context :variables as :local in inner
    inner |- items make a block ~> body
    ---
    S |- (function f [parameter...] result (block items)) declares [(function f' [(parameter x' type)...] result body)]

  parameter: |
    _ |- (parameter x type) passes x as type
    S |- (array-parameter x number dimensions) passes x as (view-type row)  where S |- dimensions of number make row of size _

  # ---- Variables and constants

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
  define:
    rule: |
      S |- dimensions of number make type of size _
      new hole it
      declare value x as it in S  else scope "{x} is declared twice"
      S |- init initialises type ~> init'
      fresh x' like x
      |- x' stores init' as a kind type meaning meaning ~> out  else "the constant {x} needs a value"
      fill it with meaning
      bind value x' as meaning in top
      ---
      S |- (define x dimensions init) defines a kind number ~> out
    examples:
      - 'top |- (define :n [] (const-f32 2.5)) defines a :constant (int-type) ~> []; top |- (var :n) : _ ~> (int 2)'
      - {prove: 'top |- (define :x [] (var :x)) defines a :local (int-type) ~> _', error: 'x is used in its own initialiser'}
      - {prove: 'top |- (define :f [] (call :f [])) defines a :local (int-type) ~> _', error: 'f is used in its own initialiser'}

  store-variable: |
    |- x stores init as a :local type meaning (a-variable x type) ~> [(local x type init)]
    |- x stores init as a :global type meaning (a-variable x type) ~> [(static x type value)]  where |- init of type folds to value

  store-constant: |
    when not init = (uninitialized)
    |- init of type folds to value
    (static x type value) needs the storage out
    ---
    |- x stores init as a :constant type meaning (a-constant x type value) ~> out

  # A constant number needs none, since its uses become its value.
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

  array-without-braces: |
    let list@(list _) be e  else "an array is initialised by a list in braces"
    ---
    _ |- e initialises (array-of _ _) ~> list

  # As in C, one number may stand in braces of its own.
  number-in-braces: |
    let [e] be items  else "expected {type} here, but found a list"
    S |- e initialises type ~> e'
    ---
    S |- (list items) initialises type ~> e'

  one-number: |
    S |- e initialises type ~> e'  where S |- e <= type "as the initial value" ~> e'

  # An array takes items until it is full or they run out. The scope row only collects its elements.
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
