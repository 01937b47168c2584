# The scopes of core. Each declaration gets a number of its own, and each use the number of its declaration.
#
#   (let [(variable x ...)] (call print [(var x)]))
#   (let [(variable x.1 ...)] (primitive print print [(var x.1)]))
version: 1
class: scope
renumbers: true
spaces: [value, type, function, field, jump] # variables and functions share the name space value

forms:
  (a-variable name): A variable, with its number.
  (a-function name): A function, with its number.
  (a-type name): A type, with its number.
  (operation name): A function of the library.

families:
  basic-type: [int-type, string-type]
  variable-or-constant: [variable, constant]

judgments:
  resolve: {notation: 'SCOPE |- FORM ~> ?OUT', descend: true}
  function: SCOPE |- FUNCTION named NAME ~> ?OUT

start: library |- input ~> output

rules:
  # Uses of names

  variable-use: |
    find value x as it in S    else "the variable {x} is not declared"
    let (a-variable x') be it  else type "{x} is a function, not a variable" at x note it "it is declared here"
    ---
    S |- (var x) ~> (var x')

  library-call: |
    when find value f as (operation name) in S
    S |- args ~> args'
    ---
    S |- (call f args) ~> (primitive name f args')

  call: |
    find value f as it in S    else "the function {f} is not declared"
    let (a-function f') be it  else type "{f} is a variable, not a function" at f note it "it is declared here"
    S |- args ~> args'
    ---
    S |- (call f args) ~> (call f' args')

  type-use: |
    S |- (named t) ~> (named t')    when find type t as (a-type t') in S
    S |- (named t) ~> (basic-type)  where find type t as (basic-type) in S

  new-record: |
    find type t as it in S
    let (a-type t') be it  else type "{t} is not a record type" at t
    S |- inits ~> inits'
    ---
    S |- (record t inits) ~> (record t' inits')

  new-array: |
    find type t as it in S
    let (a-type t') be it  else type "{t} is not an array type" at t
    S |- [size init] ~> [size' init']
    ---
    S |- (array t size init) ~> (array t' size' init')

  # Declarations. Those of a let add to one scope in order, so a later one hides an earlier one.

  let: |
    new scope inner inside S
    inner |- declarations ~> declarations'
    inner |- body ~> body'
    ---
    S |- (let declarations body) ~> (let declarations' body')

  # The name is bound last, as it is not in scope in its own initial value.
  variable: |
    S |- [type init] ~> [type' init']
    fresh x' like x
    bind value x as (a-variable x') in S
    ---
    S |- (variable-or-constant x type init) ~> (variable-or-constant x' type' init')

  # All the names of a group are bound before any member is resolved, so that the members can refer to each other.
  functions: |
    new scope group
    each fresh f' like f; declare function f as (a-function f') in group
    each find function f as it in group; bind value f as it in S
    each S |- member named f' ~> member'
    ---
    S |- (functions [member@(function f _ _ _)...]) ~> (functions [member'...])

  function: |
    new scope inner inside S
    each S |- type ~> type'; fresh x' like x;
      declare value x as (a-variable x') in inner  else "the parameter {x} is declared twice"
    bind jump :break as :forbidden in inner
    inner |- [result body] ~> [result' body']
    ---
    S |- (function _ [(member x type)...] result body) named f ~> (function f [(member x' type')...] result' body')

  types: |
    new scope group
    each fresh t' like t; declare type t as (a-type t') in group
    each find type t as it in group; bind type t as it in S
    each S |- meaning ~> meaning'
    ---
    S |- (types [(type t meaning)...]) ~> (types [(type t' meaning')...])

  record-type: |
    new scope fields
    each declare field f as f in fields
    S |- members ~> members'
    ---
    S |- (record-type members@[(member f _)...]) ~> (record-type members')

  # Loops. A break in the test belongs to the loop outside.

  while: |
    S |- test ~> test'
    new scope loop inside S
    bind jump :break as :allowed in loop
    loop |- body ~> body'
    ---
    S |- (while test body) ~> (while test' body')

  break: |
    S |- (break) ~> (break)
      where find jump :break as :allowed in S  else "break must be inside the body of a loop, in the same function"
