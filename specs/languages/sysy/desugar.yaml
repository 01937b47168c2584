# From checked to plain: statements become expressions, and && and || become if.
#
#   (if (and a b) (discard c) (skip))
#   (if (unit-type) (if (int-type) a b (int 0)) (seq [c (seq [])]) (seq []))
version: 1
rules:
  # Each side gives 1 or 0 already.
  - {name: and, match: '(and a b)', to: '(if (int-type) a b (int 0))'}
  - {name: or, match: '(or a b)', to: '(if (int-type) a (int 1) b)'}

  - {name: if, match: '(if test then else)', to: '(if (unit-type) test then else)'}
  - {name: skip, match: '(skip)', to: '(seq [])'}
  - {name: leave, match: '(leave)', to: '(return (seq []))'}
  - {name: evaluate, match: '(evaluate e)', to: 'e'}
  - {name: discard, match: '(discard e)', to: '(seq [e (seq [])])'}

  # A function that ends without return gives zero.
  - name: end-of-int-function
    match: '(function f params (int-type) body@(block _))'
    to: '(function f params (int-type) (seq [body (int 0)]))'
  - name: end-of-float-function
    match: '(function f params (f32-type) body@(block _))'
    to: '(function f params (f32-type) (seq [body (const-f32 0.0)]))'
