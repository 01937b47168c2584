# From checked to typed. Rules fire from the leaves up until none fits, and forms that both dialects have need none.
version: 1
rules:
  # Now that the program is checked, a bool can be the int 1 or 0.
  - {name: bool, match: '(bool-type)', to: '(int-type)'}
  - {name: 'true', match: '(true)', to: '(int 1)'}
  - {name: 'false', match: '(false)', to: '(int 0)'}
  - {name: not, match: '(not a)', to: '(eq a (int 0))'}

  # The right side is evaluated only if the left does not decide.
  - {name: and, match: '(and a b)', to: '(if (int-type) a b (int 0))'}
  - {name: or, match: '(or a b)', to: '(if (int-type) a (int 1) b)'}

  - {name: negate, match: '(negate a)', to: '(sub (int 0) a)'}

  # A seq has the value of its last step, and an empty one has none.
  - {name: discard, match: '(discard e)', to: '(seq [e (seq [])])'}
