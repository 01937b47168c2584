# From MinCaml's forms to those that all languages share. A tuple becomes a record, and unit and bool become int.
#
#   (tuple (tuple-type [(int-type) (bool-type)]) [(int 7) (int 1)])
#   (record tuple.9 [(init part1 (int 7)) (init part2 (int 1))])
version: 1
lowers: true
spaces: [shape, definition]

judgments:
  represent: {notation: '|- FORM ~> ?OUT', descend: true}
  name: SHAPE spelled SPELLING is named ?NAME
  fields: TUPLE-TYPE is the record ?NAME with ?FIELDS

start: '|- input ~> output'

rules:
  program: |
    |- body ~> body'
    all definition entries of top are definitions
    ---
    |- (program body) ~> (program definitions body')

  # Types

  word-type: |
    |- (unit-type) ~> (int-type)
    |- (bool-type) ~> (int-type)

  array-type: |
    |- element ~> element'
    (array-type element') spelled "array" is named name
    ---
    |- (array-type element) ~> (named name)

  tuple-type: |
    |- t@(tuple-type _) ~> (named name)  where t is the record name with _

  fields: |
    each |- part ~> part'; let text be "part{nth}"; let field be {name(text)}
    (record-type [(member field part')...]) spelled "tuple" is named name
    ---
    (tuple-type [part...]) is the record name with [field...]

  # MinCaml's types are equal if their parts are, so each shape is defined only once.
  known-shape: |
    shape spelled _ is named name  when find shape shape as name in top

  new-shape: |
    fresh name like spelling
    bind shape shape as name in top
    add (type name shape) to the definition entries of top
    ---
    shape spelled spelling is named name

  # Declarations. Any function may use a variable of the one around it, until convert-closures has run.

  let: |
    |- [t value body] ~> [t' value' body']
    ---
    |- (let-value x t value body) ~> (let [(variable x t' (in-frame) value')] body')

  let-rec: |
    each |- p ~> p'
    |- [r value body] ~> [r' value' body']
    ---
    |- (let-rec f [(member x p)...] r value body)
      ~> (let [(functions [(function f (linked) [(param x p' (in-frame))...] r' value')])] body')

  # Tuples. None is ever nil, so their fields need no check.

  tuple: |
    t is the record name with [field...]
    each |- part ~> part'
    ---
    |- (tuple t [part...]) ~> (record name [(init field part')...])

  let-tuple: |
    (tuple-type [t...]) is the record name with [field...]
    each |- t ~> t'
    fresh whole like "tuple"
    |- [value body] ~> [value' body']
    ---
    |- (let-tuple [(member x t)...] value body)
      ~> (let [(variable whole (named name) (in-frame) value')
               (variable x t' (in-frame) (unchecked-field name (var whole) field))...] body')

  # Arrays

  make-array: |
    |- [t size init] ~> [(named name) size' init']
    ---
    |- (make-array t size init) ~> (array name size' init')

  get: |
    |- [t a i] ~> [(named name) a' i']
    ---
    |- (get t a i) ~> (index name a' i')

  put: |
    |- [(get t a i) value] ~> [place value']
    ---
    |- (put t a i value) ~> (seq [(assign place value') (int 0)])

  # The rest

  sequence: |
    |- (sequence a b) ~> (seq steps)  where |- [a b] ~> steps

  apply: |
    |- (apply t f args) ~> (call-value t' f' args')  where |- [t f args] ~> [t' f' args']

  # Its result is the run-time library's own type, in which unit is still no value.
  library: |
    |- (library operation result args) ~> (library operation result args')  where |- args ~> args'
