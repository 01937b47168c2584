# Java checks for null only after it has evaluated every operand. So the operands get names first, and the checks follow.
#
#   (store a (int 0) (add x y))
#   (let [(variable operand.7 ... (add x y))] (assign (index ints.6 (non-nil a) (int 0)) (var operand.7)))
version: 1
lowers: true

judgments:
  lower: {notation: 'INTS |- FORM ~> ?OUT', descend: true} # INTS is the name of the type int[]
  operands: 'INTS |- EXPS of TYPES need ?DECLARATIONS ~> ?ATOMS'
  operand: '|- EXP of TYPE needs ?DECLARATIONS ~> ?ATOM'
  atom: EXP is an atom
  this: EXP is this
  after: DECLARATIONS before EXP ~> ?OUT

start: top |- input ~> output

rules:
  program: |
    fresh ints like "ints"
    ints |- [classes body] ~> [classes' body']
    ---
    _ |- (program types classes body) ~> (program [(type ints (array-type (int-type))) types...] classes' body')

  array: |
    ints |- (int-array-type) ~> (named ints)
    ints |- (new-array size) ~> (array ints size' (int 0))       where ints |- size ~> size'
    ints |- (length-of array) ~> (length ints (non-nil array'))  where ints |- array ~> array'

  load:
    rule: |
      ints |- [array index] of [(named ints) (int-type)] need declarations ~> [a i]
      declarations before (index ints (non-nil a) i) ~> out
      ---
      ints |- (load array index) ~> out
    examples:
      - ':ints |- (load (var :a) (int 0)) ~> (index :ints (non-nil (var :a)) (int 0))'
      - ':ints |- (load (var :a) (add (int 1) (int 2))) ~> (let [(variable i _ _ (add _ _))] (index _ (non-nil _) (var i)))'

  store: |
    ints |- [array index value] of [(named ints) (int-type) (int-type)] need declarations ~> [a i v]
    declarations before (assign (index ints (non-nil a) i) v) ~> out
    ---
    ints |- (store array index value) ~> out

  # this is never null, so there is no check to wait for.
  send-to-this: |
    when receiver is this
    ints |- [type args] ~> [type' args']
    ---
    ints |- (send class m type args@[receiver _...]) ~> (dispatch class m type' args')

  this: |
    (var x) is this       when "{x}" = "this"
    (upcast _ e) is this  where e is this

  send: |
    ints |- type ~> type'@(function-type params _)
    ints |- args of params need declarations ~> atoms@[receiver _...]
    declarations before (seq [(non-nil receiver) (dispatch class m type' atoms)]) ~> out
    ---
    ints |- (send class m type args) ~> out

  operands: |
    each ints |- e ~> e'; |- e' of type needs declaration ~> atom
    concatenate declaration as declarations
    ---
    ints |- [e...] of [type...] need declarations ~> [atom...]

  atomic-operand: |
    |- e of _ needs [] ~> e  when e is an atom

  named-operand: |
    fresh x like "operand"
    ---
    |- e of type needs [(variable x type (in-register) e)] ~> (var x)

  # An atom has no effect, and nothing can change it meanwhile: only a statement assigns to a local.
  atom: |
    (int _) is an atom
    (var _) is an atom
    (upcast _ e) is an atom  where e is an atom

  after: |
    [] before e ~> e
    declarations before e ~> (let declarations e)
