# Toy's scopes and types. A rule is premises, a line and a conclusion, and what follows ~> is the tree that it builds.
#
#   S |- e : type ~> e'    In the scope S, the expression e has the type, and becomes e'.
#   S |- s ~> s'           In the scope S, the statement s is well typed, and becomes s'.
version: 1
spaces: [variable, function, result, value, operation] # the last two are those of the scope library

forms:
  (declared name type): A variable or a function, with the numbered name that tells it from others.
  (signature params result): The type of a function.
  (operation name): A function of library.yaml.

judgments:
  exp: 'SCOPE |- EXP : ?TYPE ~> ?OUT'
  statement: SCOPE |- STATEMENT ~> ?OUT
  arguments: SCOPE |- CALL passes ARGS to NAME taking PARAMS ~> ?OUT
  function: '|- FUNCTION named NAME ~> ?OUT'
  ending: BODY with result TYPE ends in ?LAST
  returns: STATEMENT always returns
  comparable: TYPE is comparable
  show: TYPE is shown as ?TEXT
  program: '|- PROGRAM ~> ?OUT'

start: '|- input ~> output'
show: show

rules:
  # Every function is declared before any is checked, so that they can call each other.
  program: |
    each fresh f' like f; declare function f as (declared f' (signature [type...] result)) in top
    each |- function named f' ~> function'
    top |- main ~> main'
    ---
    |- (program [function@(function f [(param _ type)...] result _)...] main)
      ~> (program [] (let [(functions [function'...])] main'))

  function: |
    new scope S inside top
    each fresh x' like x; declare variable x as (declared x' type) in S  else scope "the parameter {x} is declared twice"
    bind result :return as result in S
    S |- body ~> body'
    body with result result ends in last  else "{f} can reach its end without returning {result}" at f
    ---
    |- (function f [(param x type)...] result body) named f'
      ~> (function f' (closed) [(param x' type (in-frame))...] result (seq [body' last]))

  # In typed a body has the function's type, so it ends in a value even if that is never reached.
  ending: |
    _ with result (unit-type) ends in (seq [])
    body with result (int-type) ends in (int 0)         where body always returns
    body with result (bool-type) ends in (false)        where body always returns
    body with result (string-type) ends in (string "")  where body always returns

  returns: |
    (return _) always returns
    (block [_... last]) always returns    where last always returns
    (let _ _ rest) always returns         where rest always returns
    (if _ then otherwise) always returns  where then always returns; otherwise always returns

  # Statements

  block: |
    each S |- step ~> step'
    ---
    S |- (block [step...]) ~> (seq [step'...])

  let: |
    S |- value : type ~> value'
    not type = (unit-type)  else "this gives no value for {x} to hold" at value
    fresh x' like x
    new scope inner inside S
    bind variable x as (declared x' type) in inner
    inner |- rest ~> rest'
    ---
    S |- (let x value rest) ~> (let [(variable x' type (in-frame) value')] rest')

  assign: |
    find variable x as (declared x' type) in S
    S |- value : type ~> value'  else "{x} holds {wanted}, but this is {found}"
    ---
    S |- (assign x value) ~> (assign (var x') value')

  evaluate: |
    S |- call : _ ~> call'
    ---
    S |- (evaluate call) ~> (discard call')

  if: |
    S |- test : (bool-type) ~> test'  else "a condition must be a bool, but this is {found}"
    S |- then ~> then'
    S |- otherwise ~> otherwise'
    ---
    S |- (if test then otherwise) ~> (if (unit-type) test' then' otherwise')

  while: |
    S |- test : (bool-type) ~> test'  else "a condition must be a bool, but this is {found}"
    S |- body ~> body'
    ---
    S |- (while test body) ~> (while test' body')

  return: |
    find result :return as type in S  else scope "return must be inside a function"
    S |- value : type ~> value'       else "this function returns {wanted}, but this is {found}"
    ---
    S |- (return value) ~> (discard (return value'))

  # Expressions

  literal: |
    _ |- (int n) : (int-type) ~> (int n)
    _ |- (string s) : (string-type) ~> (string s)
    _ |- (true) : (bool-type) ~> (true)
    _ |- (false) : (bool-type) ~> (false)
    _ |- (nothing) : (unit-type) ~> (seq [])

  var: |
    find variable x as (declared x' type) in S
    ---
    S |- (var x) : type ~> (var x')

  negate: |
    S |- a : (int-type) ~> a'
    ---
    S |- (negate a) : (int-type) ~> (negate a')

  not: |
    S |- a : (bool-type) ~> a'
    ---
    S |- (not a) : (bool-type) ~> (not a')

  # A rule may have examples, which nano lint runs.
  arithmetic:
    rule: |
      S |- a : (int-type) ~> a'  else "arithmetic takes ints, but this is {found}"
      S |- b : (int-type) ~> b'  else "arithmetic takes ints, but this is {found}"
      ---
      S |- (arithmetic a b) : (int-type) ~> (arithmetic a' b')
    examples:
      - 'top |- (add (int 1) (int 2)) : (int-type) ~> _'
      - {prove: 'top |- (add (int 1) (true)) : _ ~> _', error: 'arithmetic takes ints, but this is a bool'}

  ordering: |
    S |- a : (int-type) ~> a'
    S |- b : (int-type) ~> b'
    ---
    S |- (ordering a b) : (bool-type) ~> (ordering a' b')

  # The first premise binds type, so the last must match it.
  equality: |
    S |- a : type ~> a'
    type is comparable  else "only ints and bools can be compared, but this is {type}" at a
    S |- b : type ~> b'
    ---
    S |- (equality a b) : (bool-type) ~> (equality a' b')

  comparable: |
    (int-type) is comparable
    (bool-type) is comparable

  logic: |
    S |- a : (bool-type) ~> a'
    S |- b : (bool-type) ~> b'
    ---
    S |- (logic a b) : (bool-type) ~> (logic a' b')

  # Calls. A function of the program hides one of the library.

  library-call: |
    when not find function f as _ in S
    when find value f as (operation name) in library
    find operation name as (signature params result) in library
    S |- e passes args to f taking params ~> args'
    ---
    S |- e@(call f args) : result ~> (library name result args')

  call: |
    find function f as (declared f' (signature params result)) in S
    S |- e passes args to f taking params ~> args'
    ---
    S |- e@(call f args) : result ~> (call f' args')

  # If f is not declared, params is an error. The conclusion does not look inside it, so the arguments are still checked.
  arguments: |
    let [param...] be params
    length of param is takes
    length of arg is given
    given = takes  else "{f} takes {count(takes, 'argument')}, but is given {given}"
    each S |- arg : param ~> arg'  else "argument {nth} of {f} must be {wanted}, but this is {found}"
    ---
    S |- _ passes [arg...] to f taking params ~> [arg'...]

  # What messages call the types.
  show: |
    (int-type) is shown as "an int"
    (bool-type) is shown as "a bool"
    (string-type) is shown as "a string"
    (unit-type) is shown as "nothing"
