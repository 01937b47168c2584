# MinCaml's type inference. `S |- e : t ~> e'` says that in scope S the expression e has type t, and is e' with types written in.
#
# A type that is not known yet is a hole, which unification fills. Nothing is generalised, so each name has just one type.
version: 1
extends: messages.yaml
renumbers: true
spaces: [variable]
unknown: (int-type) # for a hole that nothing fills

forms:
  (local name type): A name of the program, with its number.

judgments:
  infer: 'SCOPE |- EXP : ?TYPE ~> ?OUT'
  check: 'SCOPE |- EXP <= TYPE ROLE ~> ?OUT' # the role completes "expected int ..."
  binder: SCOPE gains NAME as ?NUMBERED of TYPE
  callee: '|- CALLEE of TYPE takes ARGS as ?PARAMS to ?RESULT'
  literal: EXP is the float ?LITERAL
  program: '|- PROGRAM ~> ?OUT'

start: '|- input ~> output'

rules:
  program: |
    let [(member f type)...] be [
      (member :print_int (function-type [(int-type)] (unit-type)))
      (member :print_byte (function-type [(int-type)] (unit-type)))
      (member :print_newline (function-type [(unit-type)] (unit-type)))
      (member :read_int (function-type [(unit-type)] (int-type)))
      (member :read_float (function-type [(unit-type)] (f64-type)))
      (member :float_of_int (function-type [(int-type)] (f64-type)))]
    each bind variable f as (external f type) in top
    let [g...] be [:int_of_float :truncate]
    each bind variable g as (external g (function-type [(f64-type)] (int-type))) in top
    let [h...] be [:abs_float :floor :sqrt :sin :cos :atan]
    each bind variable h as (external h (function-type [(f64-type)] (f64-type))) in top
    top |- body <= (unit-type) "as the value of the program" ~> body'
    ---
    |- (program body) ~> (program body')

  # To check an expression against a type, infer its own and unify the two.
  check:
    rule: |
      S |- e : found ~> e'
      found = wanted  else "expected {wanted} {role}, but found {found}" at e
        hint "nothing is converted by itself; use float_of_int or int_of_float" when "{found} {wanted}" = "int float"
        hint "floats have operators of their own, such as +. and -., and int_of_float converts one" when "{found} {wanted}" = "float int"
        hint "a type cannot contain itself" when not wanted is known
        hint "a type cannot contain itself" when not found is known
      ---
      S |- e <= wanted role ~> e'
    examples:
      - {prove: 'top |- (bool 1) <= (int-type) "here" ~> _', error: 'expected int here, but found bool'}

  # Constants and operators

  constant: |
    _ |- e@(unit) : (unit-type) ~> e
    _ |- e@(bool _) : (bool-type) ~> e
    _ |- e@(int _) : (int-type) ~> e
    _ |- e@(const-f64 _) : (f64-type) ~> e

  not: |
    S |- a <= (bool-type) "after not" ~> a'
    ---
    S |- (not a) : (bool-type) ~> (not a')

  # -1.5 is a float, although - otherwise takes an int.
  negative-float:
    rule: |
      _ |- e@(neg _) : (f64-type) ~> literal  when e is the float literal
      e@(const-f64 _) is the float e
      (neg a) is the float (neg-f64 a')       where a is the float a'
    examples: ['top |- (neg (const-f64 1.5)) : (f64-type) ~> (neg-f64 (const-f64 1.5))']

  negate: |
    S |- (neg a) : (int-type) ~> (neg a')          where S |- a <= (int-type) "after -" ~> a'
    S |- (neg-f64 a) : (f64-type) ~> (neg-f64 a')  where S |- a <= (f64-type) "after -." ~> a'

  arithmetic: |
    S |- a <= (int-type) "as this operand" ~> a'
    S |- b <= (int-type) "as this operand" ~> b'
    ---
    S |- (arithmetic a b) : (int-type) ~> (arithmetic a' b')

  float-arithmetic: |
    S |- a <= (f64-type) "as this operand" ~> a'
    S |- b <= (f64-type) "as this operand" ~> b'
    ---
    S |- (float-arithmetic a b) : (f64-type) ~> (float-arithmetic a' b')

  comparison: |
    S |- a : t ~> a'
    S |- b <= t "to compare with" ~> b'
    ---
    S |- (comparison a b) : (bool-type) ~> (comparison t a' b')

  # Control

  if:
    rule: |
      S |- test <= (bool-type) "as the test" ~> test'
      S |- a : t ~> a'
      S |- b <= t "as in the other branch" ~> b'
      ---
      S |- (if test a b) : t ~> (if t test' a' b')
    examples:
      - {prove: 'top |- (if (bool 1) (int 1) (unit)) : _ ~> _', error: 'expected int as in the other branch, but found unit'}

  sequence: |
    S |- a <= (unit-type) "before ;" ~> a'
    S |- b : t ~> b'
    ---
    S |- (sequence a b) : t ~> (sequence a' b')

  # Names

  var: |
    S |- (var x) : t ~> f         when find variable x as f@(external _ t) in S
    S |- (var x) : t ~> (var x')  where find variable x as (local x' t) in S

  binder: |
    S gains x as x' of t  where fresh x' like x; bind variable x as (local x' t) in S

  let: |
    S |- value : s ~> value'
    new scope inner inside S
    inner gains x as x' of s
    inner |- body : t ~> body'
    ---
    S |- (let-value x value body) : t ~> (let-value x' s value' body')

  # Functions. f is in scope in its own body, with holes for the types of its parameters and its result.

  let-rec:
    rule: |
      new scope outer inside S
      new scope inner inside outer
      new hole r
      each new hole p; inner gains x as x' of p
      outer gains f as f' of (function-type [p...] r)
      inner |- value <= r "as the result of {f}" ~> value'
      outer |- body : t ~> body'
      ---
      S |- (let-rec f [x...] value body) : t ~> (let-rec f' [(member x' p)...] r value' body')
    examples:
      - 'top |- (let-rec :f [:x] (not (var :x)) (var :f)) : (function-type [(bool-type)] (bool-type)) ~> _'
      # One use settles the type of the identity function for all.
      - prove: 'top |- (let-rec :id [:x] (var :x) (tuple [(apply (var :id) [(int 1)]) (apply (var :id) [(unit)])])) : _ ~> _'
        error: expected int as argument 1, but found unit

  apply: |
    S |- f : t ~> f'
    |- f of t takes args as [p...] to r  else "expected a function, but found {t}" at f
    each S |- arg <= p "as argument {nth}" ~> arg'
    ---
    S |- (apply f args@[arg...]) : r ~> (apply t f' [arg'...])

  known-callee: |
    when length of params is n; length of args is n
    ---
    |- _ of (function-type params r) takes args as params to r

  wrong-count: |
    length of params is wanted; length of args is given
    error "this function takes {count(wanted, 'argument')}, but is given {given}"
      hint "there is no currying; a call passes all the arguments" when {given < wanted}
    new hole anything
    |- f of anything takes args as params' to r
    ---
    |- f of (function-type params _) takes args as params' to r

  # A callee of which nothing is known yet takes what it is given.
  unknown-callee: |
    new hole r
    each let _ be arg; new hole p
    t = (function-type [p...] r)
    ---
    |- _ of t takes [arg...] as [p...] to r

  # Tuples and arrays

  tuple: |
    each S |- part : t ~> part'
    ---
    S |- (tuple [part...]) : (tuple-type [t...]) ~> (tuple (tuple-type [t...]) [part'...])

  let-tuple: |
    new scope inner inside S
    each new hole p; inner gains x as x' of p
    S |- value <= (tuple-type [p...]) "to take apart" ~> value'
    inner |- body : t ~> body'
    ---
    S |- (let-tuple [x...] value body) : t ~> (let-tuple [(member x' p)...] value' body')

  make-array: |
    S |- size <= (int-type) "as the size" ~> size'
    S |- init : t ~> init'
    ---
    S |- (make-array size init) : (array-type t) ~> (make-array (array-type t) size' init')

  get: |
    new hole t
    S |- a <= (array-type t) "before .(" ~> a'
    S |- i <= (int-type) "as the index" ~> i'
    ---
    S |- (get a i) : t ~> (get (array-type t) a' i')

  put: |
    S |- (get a i) : t ~> (get array a' i')
    S |- value <= t "for this array" ~> value'
    ---
    S |- (put a i value) : (unit-type) ~> (put array a' i' value')
