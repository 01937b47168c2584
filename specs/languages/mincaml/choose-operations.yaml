# Now that the types are known, this picks the machine's operator, or the library's routine, for each of MinCaml's.
#
#   (lt (f64-type) (var x.1) (apply ... (external sqrt ...) [(var y.2)]))
#   (lt-f64 (var x.1) (sqrt-f64 (var y.2)))
version: 1

families:
  word-type: [unit-type, bool-type, int-type]

judgments:
  choose: {notation: '|- EXP ~> ?OUT', descend: true}
  compare: '|- COMPARISON of A and B at TYPE ~> ?OUT'
  library: FUNCTION of ARGUMENT is ?OUT

start: '|- input ~> output'

rules:
  constant: |
    |- (unit) ~> (int 0)
    |- (bool n) ~> (int n)

  prefix: |
    |- (not a) ~> (eq a' (int 0))   where |- a ~> a'
    |- (neg a) ~> (sub (int 0) a')  where |- a ~> a'

  comparison: |
    |- [a b] ~> [a' b']
    |- e of a' and b' at t ~> out  else "only ints, floats, bools and () can be compared; not tuples, arrays or functions"
    ---
    |- e@(comparison t a b) ~> out

  compare-words: |
    |- (comparison _ _ _) of a and b at (word-type) ~> (comparison a b)

  compare-floats: |
    |- (eq _ _ _) of a and b at (f64-type) ~> (eq-f64 a b)
    |- (ne _ _ _) of a and b at (f64-type) ~> (ne-f64 a b)
    |- (lt _ _ _) of a and b at (f64-type) ~> (lt-f64 a b)
    |- (le _ _ _) of a and b at (f64-type) ~> (le-f64 a b)
    |- (gt _ _ _) of a and b at (f64-type) ~> (gt-f64 a b)
    |- (ge _ _ _) of a and b at (f64-type) ~> (ge-f64 a b)

  library-call: |
    |- arg ~> arg'
    f of arg' is out
    ---
    |- (apply _ (external f _) [arg]) ~> out

  # Eta-expansion: as a value, sin is `let rec sin x = sin x in sin`.
  library-value: |
    fresh f' like f; fresh x like "x"
    f of (var x) is value
    ---
    |- (external f (function-type [p] r)) ~> (let-rec f' [(member x p)] r value (var f'))

  # A routine that gives no value is followed by (), which is 0.
  output: |
    :print_int of a is (sequence (library :print-int (unit-type) [a]) (int 0))
    :print_byte of a is (sequence (library :print-byte (unit-type) [a]) (int 0))
    :print_newline of a is (sequence a (sequence (library :print-newline (unit-type) []) (int 0)))

  input: |
    :read_int of a is (sequence a (library :read-integer (int-type) []))
    :read_float of a is (sequence a (library :read-float (f64-type) []))

  floats: |
    :float_of_int of a is (int-to-f64 a)
    :int_of_float of a is (f64-to-int a)
    :truncate of a is (f64-to-int a)
    :abs_float of a is (abs-f64 a)
    :sqrt of a is (sqrt-f64 a)
    :floor of a is (library :floor (f64-type) [a])
    :sin of a is (library :sin (f64-type) [a])
    :cos of a is (library :cos (f64-type) [a])
    :atan of a is (library :atan (f64-type) [a])
