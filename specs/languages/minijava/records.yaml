# A class becomes a record type that extends its parent's, and new gives each field its first value.
#
#   (class Box.2 [Shape.1] [(member size (int-type))])                 (new Box.2)
#   (type Box.2 (extended-type Shape.1 [(member size (int-type))]))    (record Box.2 [... (init size (int 0))])
version: 1
lowers: true
spaces: [class, constructor]

judgments:
  lower: {notation: '|- FORM ~> ?OUT', descend: true}
  zero: TYPE starts as ?VALUE

start: '|- input ~> output'

rules:
  program: |
    |- classes ~> records
    |- main ~> main'
    all constructor entries of top are constructors
    ---
    |- (program types classes main) ~> (program [types... records...] (let [(functions constructors)] main'))

  root-class: |
    each type starts as zero
    bind class c as [(init f zero)...] in top
    ---
    |- (class c [] fields@[(member f type)...]) ~> (type c (record-type fields))

  # An object holds the inherited fields first, and those that are hidden too.
  subclass: |
    find class parent as inherited in top
    each type starts as zero
    bind class c as [inherited... (init f zero)...] in top
    ---
    |- (class c [parent] fields@[(member f type)...]) ~> (type c (extended-type parent fields))

  zero: |
    (int-type) starts as (int 0)
    type starts as (nil-of type)

  new: |
    |- (new c) ~> (record c inits)  when find class c as inits in top; length of inits is n; {n <= 16}

  # A large object is made by a function, which the first new declares, so that its fields are listed only once.
  known-constructor: |
    |- (new c) ~> (call f [])  when find constructor c as (function f _ _ _ _) in top

  new-constructor: |
    find class c as inits in top
    fresh f like "new_{c}"
    bind constructor c as (function f (closed) [] (named c) (record c inits)) in top
    ---
    |- (new c) ~> (call f [])
