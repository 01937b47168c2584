# From tree to canon (Appel, section 8.1). Every eseq rises until it meets a
# statement and becomes a seq; at the top, the seqs are opened.
#
# Rules work from the leaves up, so the s and e of an (eseq s e) are canonical already.
# Operands are evaluated left to right. When an effect s passes an operand a
# to its left, a stays in place if commutes(s, a); otherwise its value is
# saved first. Of each such pair of rules the cheaper comes first, and wins.
# A fresh temporary takes the kind of the value that is moved into it.
version: 1

families:
  binary: [arithmetic, comparison, float-binary]

rules:
  - name: join-effects
    match: '(eseq first (eseq second e))'
    to: '(eseq (seq [first second]) e)'

  - name: lift-from-load
    match: '(loading region (eseq s address))'
    to: '(eseq s (loading region address))'

  # Operators.
  - name: lift-from-operand
    match: '(unary-operator (eseq s a))'
    to: '(eseq s (unary-operator a))'

  - name: lift-from-left
    match: '(binary (eseq s a) b)'
    to: '(eseq s (binary a b))'

  - name: lift-past-left
    match: '(binary a (eseq s b))'
    when: 'commutes(s, a)'
    to: '(eseq s (binary a b))'
    examples:
      - from: '(add (temp x.1) (eseq (move y.2 (const 1)) (temp y.2)))'
        to: '(eseq (move y.2 (const 1)) (add (temp x.1) (temp y.2)))'
      - from: '(add (temp x.1) (eseq (move x.1 (const 1)) (temp x.1)))'

  - name: save-left
    match: '(binary a (eseq s b))'
    fresh: t
    to: '(eseq (seq [(move t a) s]) (binary (temp t) b))'

  # Arguments. A splice takes all it can, so the last effect moves left and gathers the others.
  - name: lift-past-argument
    match: '(calling f [before... a (eseq s b) after...])'
    when: 'commutes(s, a)'
    to: '(calling f [before... (eseq s a) b after...])'

  - name: save-argument
    match: '(calling f [before... a (eseq s b) after...])'
    fresh: t
    to: '(calling f [before... (eseq (seq [(move t a) s]) (temp t)) b after...])'

  - name: lift-from-call
    match: '(call f [(eseq s first) rest...])'
    to: '(eseq s (call f [first rest...]))'

  - name: lift-from-do-call
    match: '(do-call f [(eseq s first) rest...])'
    to: '(seq [s (do-call f [first rest...])])'

  # Every call returns its value in the same register, so each result needs a temporary of its own.
  - name: name-result
    match: '(call f args)'
    fresh: result
    to: '(eseq (move-call result f args) (temp result))'

  # Statements, where the rise ends.
  - name: lift-from-move
    match: '(move t (eseq s e))'
    to: '(seq [s (move t e)])'

  - name: lift-from-address
    match: '(storing region (eseq s address) value)'
    to: '(seq [s (storing region address value)])'

  - name: lift-past-address
    match: '(storing region address (eseq s value))'
    when: 'commutes(s, address)'
    to: '(seq [s (storing region address value)])'

  - name: save-address
    match: '(storing region address (eseq s value))'
    fresh: t
    to: '(seq [(move t address) s (storing region (temp t) value)])'

  - name: lift-from-branch
    match: '(branch (eseq s test) yes no)'
    to: '(seq [s (branch test yes no)])'

  - name: lift-from-check
    match: '(check (eseq s test) fault)'
    to: '(seq [s (check test fault)])'

  - name: lift-from-return
    match: '(return (eseq s e))'
    to: '(seq [s (return e)])'

  - name: keep-effect
    match: '(do (eseq s _))'
    to: 's'

  - name: drop-value
    match: '(do _)'
    to: '(seq [])'

  # Opening the seqs once, here, is linear; opening them as they arise is quadratic.
  - name: open-sequences
    match: '(function name site params size body)'
    when: 'nested(body)'
    to: '(function name site params size {flatten(body)})'
    removes: [seq]
