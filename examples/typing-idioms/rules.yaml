# Short typing rules for what languages often need. docs/typing-rules.md describes the notation.
# To run their examples: nano lint -p examples/typing-idioms -O0 --target spim
version: 1
spaces: [parent, context, array, definition, copy]
forms:
  (f64-type): ''
  (class name): ''
  (struct fields): ''
  (arrow from to): ''
  (convert value): ''
  (join left right): ''
judgments:
  subtype: 'A <: B'
  field: FIELDS has NAME of ?TYPE
  conversion: 'EXP : FOUND as WANTED ~> ?OUT'
  plus: 'A : LEFT plus B : RIGHT gives ?TYPE ~> ?OUT'
  constant: '|- EXP is worth ?NUMBER'
  array: arrays of TYPE are called ?NAME
  instance: {notation: 'COPIES |- TYPE is copied as ?COPY', descend: true}
  statement: {notation: 'SCOPE |- STATEMENT ~> ?OUT', descend: true}
  strings: EXP gives the texts ?LIST
start: 'top |- input ~> output'
rules:
  # Subtyping. A test has no messages, so that it fails and leaves the wording to the premise that asked. `find` would
  # report a class with no parent, so it is a guard. Structs compare by their fields, and a function's parameter the other
  # way round.
  subtype:
    rule: |
      type <: type
      (class c) <: wanted  when find parent c as p in top  where p <: wanted
      (struct fields) <: (struct [(member x wanted)...])  where each fields has x of type; type <: wanted
      (arrow a b) <: (arrow c d)  where c <: a; b <: d
    examples:
      - 'bind parent :Cat as (class :Pet) in top; (arrow (class :Pet) (int-type)) <: (arrow (class :Cat) (int-type))'
      - '(struct [(member :x (int-type)) (member :y (f64-type))]) <: (struct [(member :x (int-type))])'
      - {prove: '(class :Pet) <: (class :Cat) else "not every Pet is a Cat"', error: not every Pet is a Cat}
  field: '[_... (member x type) _...] has x of type'

  # Conversions and overloaded operators. Judge the operands once, and hand their types to a judgment that chooses. Judging
  # them in guards would take exponential time.
  conversion: |
    e : (int-type) as (f64-type) ~> (convert e)
    e : found as wanted ~> e  where found <: wanted
  plus:
    rule: |
      a : (int-type) plus b : (int-type) gives (int-type) ~> (add a b)
      a : (string-type) plus b : (string-type) gives (string-type) ~> (join a b)
      a : left plus b : right gives (f64-type) ~> (add a' b')
        where a : left as (f64-type) ~> a'; b : right as (f64-type) ~> b'
    examples:
      - '(int 1) : (int-type) plus (var :x) : (f64-type) gives (f64-type) ~> (add (convert (int 1)) (var :x))'

  # Constant expressions.
  constant:
    rule: |
      |- (int n) is worth n
      |- (arithmetic a b) is worth n
        where |- a is worth a'; |- b is worth b'; (arithmetic a' b') computes n  else "this divides by zero"
    examples:
      - '|- (mul (int 6) (add (int 3) (int 4))) is worth 42'
      - {prove: '|- (var :n) is worth _  else "a size must be constant"', error: a size must be constant}

  # One definition for each structural type. `typed` tells types apart by name, so a scope serves as a table of those that
  # are defined so far.
  known-array: arrays of element are called t  when find array element as t in top
  new-array:
    rule: |
      fresh t like "array"
      declare array element as t in top
      add (type t (array-type element)) to the definition entries of top
      ---
      arrays of element are called t
    examples:
      - 'arrays of (int-type) are called t; arrays of (int-type) are called t; all definition entries of top are [_]'

  # A new instance of a polymorphic type. Each empty hole gets one copy. `typed` has no polymorphism, so a function of the
  # program needs a copy of its code for each type too.
  copied: copies |- hole is copied as copy  when not hole is known; find copy hole as copy in copies
  new-copy:
    rule: |
      when not hole is known
      new hole copy; declare copy hole as copy in copies
      ---
      copies |- hole is copied as copy
    examples:
      - 'new hole a; new scope S; S |- (arrow a a) is copied as (arrow (int-type) b); b is known; not a is known'

  # Where a statement stands. Keep the enclosing loop, function or class in the scope, under a fixed name in a space that
  # programs cannot reach.
  while: |
    S |- test ~> test'
    new scope inner inside S; bind context :loop as 1 in inner
    inner |- body ~> body'
    ---
    S |- (while test body) ~> (while test' body')
  break:
    rule: |
      find context :loop as _ in S  else scope "break must be inside a loop"
      ---
      S |- (break) ~> (break)
    examples:
      - 'top |- (while (int 1) (break)) ~> _'
      - {prove: 'top |- (break) ~> _', error: break must be inside a loop}

  # Some items of a list. `each` gives a result for every item. To keep only some, let each give a list, and join those.
  strings:
    rule: |
      (string s) gives the texts [s]
      _ gives the texts []
    examples:
      - |
        let [e...] be [(string "a") (int 1) (string "b")]
        each e gives the texts some
        concatenate some as ["a" "b"]
