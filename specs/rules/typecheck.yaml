# The types of core. The rules check a program, and write down the types that translation needs.
#
#   (lt (field (var p.2) name) (string "m"))
#   (lt (library compare-strings (int-type) [(field person.1 (var p.2) name) (string "m")]) (int 0))
#
# After resolve no name hides another, so the one scope top holds them all.
# Every variable is put in its function's frame, which is always right; escape then frees most of them.
version: 1
spaces: [variable, constant, function, type, record, array, field, definition, operation, operator]

forms:
  (signature params result): The type of a function or an operation.
  (overload operands how): One type at which an operator works.
  (directly): The machine's own operator does it.
  (by operation result): An operation of the library does it.
  (any-record): Every record type.
  (any-array): Every array type.

families:
  basic-type: [int-type, string-type, unit-type]
  operator: [arithmetic, comparison]
  structure: [record-type, array-type]

judgments:
  infer: '|- EXP : ?TYPE ~> ?OUT'
  check: '|- EXP <= TYPE ROLE ~> ?OUT' # the role completes "expected an int ..."
  arguments: '|- CALL passes ARGS to NAME with SIGNATURE : ?TYPE ~> ?OUT'
  declaration: '|- DECLARATION declares ?OUT'
  function: '|- FUNCTION has type ?SIGNATURE'
  body: '|- FUNCTION with SIGNATURE ~> ?OUT'
  meaning: {notation: '|- WRITTEN means ?TYPE', else: '"a type must be given here"'}
  definition: '|- DEFINITION is defined'
  fits: TYPE fits WANTED
  join: TYPE and OTHER join as ?BOTH
  definite: TYPE is definitely ?SAME
  record: TYPE is the record ?NAME with ?FIELDS
  array: TYPE is the array ?NAME of ?ELEMENT
  order: INITS follow MEMBERS
  operator: '|- OPERATION on LEFT and RIGHT : ?TYPE ~> ?OUT'
  operand: '|- OPERATION takes TYPE at OPERAND as ?SAME ?HOW'
  overload: OVERLOADS take TYPE as ?SAME ?HOW
  apply: '|- OPERATION done HOW : ?TYPE ~> ?OUT'
  show: TYPE is shown as ?TEXT
  value: EXP has its value at ?PART
  program: '|- PROGRAM ~> ?OUT'

start: '|- input ~> output'
show: show
locate: value
alike: two declarations make two types, even with the same name and parts

rules:
  program: |
    |- body : _ ~> body'
    all definition entries of top are definitions
    ---
    |- (program body) ~> (program definitions body')

  check: |
    |- e : found ~> e'
    found fits wanted  else "expected {wanted} {role}, but found {found}"
    ---
    |- e <= wanted role ~> e'

  # Expressions

  literal: |
    |- e@(int _) : (int-type) ~> e
    |- e@(string _) : (string-type) ~> e
    |- e@(nil) : (nil-type) ~> e
    |- e@(break) : (unit-type) ~> e
    |- e@(seq []) : (unit-type) ~> e

  var: |
    |- e@(var x) : type ~> e  where find variable x as type in top

  assign-constant: |
    when find constant x as _ in top
    error "{x} cannot be assigned, as it is a constant or the index of a loop" at place
    |- value : _ ~> _
    ---
    |- e@(assign place@(var x) value) : (unit-type) ~> e

  assign: |
    |- place : type ~> place'
    |- value <= type "to assign" ~> value'
    ---
    |- (assign place value) : (unit-type) ~> (assign place' value')

  seq: |
    each |- step : _ ~> step'
    |- last : type ~> last'
    ---
    |- (seq [step... last]) : type ~> (seq [step'... last'])

  if: |
    |- test <= (int-type) "as the test" ~> test'
    |- then : wanted ~> then'
    |- otherwise : found ~> otherwise'
    wanted and found join as type  else "expected {wanted} as in the other branch, but found {found}" at otherwise
      note then "the other branch is here"
    ---
    |- (if test then otherwise) : type ~> (if type test' then' otherwise')

  while: |
    |- test <= (int-type) "as the test" ~> test'
    |- body <= (unit-type) "from the body of a loop" ~> body'
    ---
    |- (while test body) : (unit-type) ~> (while test' body')

  expect: |
    |- written means type
    |- value <= type "here" ~> value'
    ---
    |- (expect written value) : type ~> value'

  let: |
    each |- declaration declares kept
    concatenate kept as declarations
    |- body : type ~> body'
    ---
    |- (let [declaration...] body) : type ~> (let declarations body')

  # Operators. The library lists the overloads of each; see signatures.yaml.

  operator: |
    |- left : a ~> left'
    |- right : b ~> right'
    |- (operator left' right') on a and b : type ~> out
    ---
    |- (operator left right) : type ~> out

  # The usual case. The two rules after it would come to the same, in many more steps.
  on-ints: |
    when head of e is op; find operator op as [(overload (int-type) (directly)) _...] in library
    ---
    |- e on (int-type) and (int-type) : (int-type) ~> e

  arithmetic: |
    |- e takes a at left as wanted how
    found fits wanted  else "expected {wanted} as this operand, but found {found}" at right
    |- e done how : type ~> out
    ---
    |- e@(arithmetic left right) on a and found : type ~> out

  comparison: |
    |- e takes a at left as wanted how
    wanted and found join as both  else "expected {wanted} to compare with, but found {found}" at right
      note left "the other side is here"
    both is definitely _  else "nil cannot be compared with nil, as neither says which record type is meant"
    |- e done how : _ ~> out
    ---
    |- e@(comparison left right) on a and found : (int-type) ~> out

  operand: |
    head of e is op
    find operator op as overloads in library
    overloads take found as type how  else "expected {overloads... or} as this operand, but found {found}" at operand
    ---
    |- e takes found at operand as type how

  overload: |
    [(overload operands how) _...] take type as type how  when type fits operands
    [_ others...] take type as same how                   where others take type as same how

  apply: |
    |- e done (directly) : (int-type) ~> e
    |- (arithmetic a b) done (by name type) : type ~> (library name type [a b])
    |- (comparison a b) done (by name type) : type ~> (comparison (library name type [a b]) (int 0))

  # Calls

  call: |
    find function f as signature in top
    |- e passes args to f with signature : type ~> args'
    ---
    |- e@(call f args) : type ~> (call f args')

  primitive: |
    find operation name as signature in library  else "the run-time library has no operation {name}" at e
    |- e passes args to spelling with signature : type ~> args'
    ---
    |- e@(primitive name spelling args) : type ~> (library name type args')

  arguments: |
    length of param is wanted
    length of arg is given
    given = wanted  else "{f} takes {count(wanted, 'argument')}, but is given {given}" note signature "it is declared here"
    each |- arg <= param "as argument {nth} of {f}" ~> arg'
    ---
    |- _ passes [arg...] to f with signature@(signature [param...] result) : result ~> [arg'...]

  # Records and arrays

  field: |
    |- record : found ~> record'
    found is the record name with fields  else "expected a record, but found {found}" at record
    find field f as (member _ type) in fields  else "{found} has no field {f}"
    ---
    |- (field record f) : type ~> (field name record' f)

  new-record: |
    find type t as found in top
    found is the record name with fields  else "{t} is not a record type" at t
    each find field f as member@(member _ type) in fields  else "{found} has no field {f}";
      |- value <= type "for this field" ~> value'
    all field entries of fields are members
    [(init f member)...] follow members
    ---
    |- (record t [(init f value)...]) : (named name) ~> (record name [(init f value')...])

  fields-in-order: |
    [] follow []
    [(init _ (member f _)) inits...] follow [(member f _) members...]  where inits follow members

  fields-out-of-order: |
    [] follow [(member f _) _...]             where error "the field {f} is missing from this record"
    [(init f (member _ _)) _...] follow []    where error "the field {f} is given twice" at f
    [(init f _) _...] follow [(member g _) _...]
      where error "expected the field {g} here, as fields are given in the order of their type" at f

  index: |
    |- array : found ~> array'
    found is the array name of element  else "expected an array, but found {found}" at array
    |- index <= (int-type) "as the index" ~> index'
    ---
    |- (index array index) : element ~> (index name array' index')

  new-array: |
    find type t as found in top
    found is the array name of element  else "{t} is not an array type" at t
    |- size <= (int-type) "as the size" ~> size'
    |- init <= element "for the elements" ~> init'
    ---
    |- (array t size init) : (named name) ~> (array name size' init')

  # Declarations

  variable-with-type: |
    when not written = (inferred)
    |- written means type
    |- init <= type "here" ~> init'
    bind variable x as type in top
    ---
    |- (variable x written init) declares [(variable x type (in-frame) init')]

  variable-inferred: |
    |- init : found ~> init'
    found is definitely type  else "nil does not say which record type {x} has; declare its type" at x
    bind variable x as type in top
    ---
    |- (variable x (inferred) init) declares [(variable x type (in-frame) init')]

  constant: |
    bind constant x as x in top
    |- (variable x written init) declares out
    ---
    |- (constant x written init) declares out

  functions: |
    each |- function has type signature
    each |- function with signature ~> function'
    ---
    |- (functions [function...]) declares [(functions [function'...])]

  function-heading: |
    |- written-result means result
    each |- written means type; bind variable x as type in top
    bind function f as (signature [type...] result) in top
    ---
    |- (function f [(member x written)...] written-result _) has type (signature [type...] result)

  function-body: |
    |- body : found ~> body'
    found fits result  else "expected {result} as the result of {f}, but found {found}" at body
      hint "a function that gives a value must declare its type" when result = (unit-type)
    ---
    |- (function f [(member x _)...] _ body) with (signature [type...] result)
      ~> (function f (linked) [(param x type (in-frame))...] result body')

  # A group takes three rounds, so that its members can name each other in any order.
  types: |
    each new hole hole; bind type t as hole in top
    each |- definition means type; find type t as hole' in top;
      fill hole' with type  else "the type {t} is only another name for itself; a cycle of types must pass through a record or an array"
    each |- definition is defined
    ---
    |- (types [definition@(type t _)...]) declares []

  record-definition: |
    new scope fields
    bind record t as fields in top
    each |- written means type; bind field f as (member f type) in fields
    add (type t (record-type [(member f type)...])) to the definition entries of top
    ---
    |- (type t (record-type [(member f written)...])) is defined

  array-definition: |
    |- written means element
    bind array t as element in top
    add (type t (array-type element)) to the definition entries of top
    ---
    |- (type t (array-type written)) is defined

  alias-definition: |
    |- (type _ _) is defined

  # Types. Each record or array definition makes a type of its own, which its name stands for.

  meaning: |
    |- type@(basic-type) means type
    |- (named t) means type                where find type t as type in top
    |- (type t (structure _)) means (named t)
    |- (type _ alias) means type           where |- alias means type

  structure: |
    (named name) is the record name with fields  when find record name as fields in top
    (named name) is the array name of element    when find array name as element in top

  fits: |
    type fits type
    (nil-type) fits (any-record)
    (nil-type) fits type    where type is the record _ with _
    type fits (any-record)  where type is the record _ with _
    type fits (any-array)   where type is the array _ of _

  join: |
    a and b join as b  when a fits b
    a and b join as a  when b fits a

  definite: |
    type is definitely type  when not type = (nil-type)

  # Messages

  show: |
    (named name) is shown as "a record of type {name}"  when find record name as _ in top
    (named name) is shown as "an array of type {name}"
    (int-type) is shown as "an int"
    (string-type) is shown as "a string"
    (unit-type) is shown as "no value"
    (nil-type) is shown as "nil"
    (any-record) is shown as "a record"
    (any-array) is shown as "an array"
    (overload operands _) is shown as "{operands}"

  # A message about a long expression points at the part that gives its value.
  value: |
    (let _ body) has its value at body
    (seq [_... last]) has its value at last
