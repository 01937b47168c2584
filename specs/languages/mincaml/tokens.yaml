# The longest match wins, and among equals the rule that comes first.
version: 1

definitions:
  digits: '[0-9]+'
  exponent: '[eE][+-]?{digits}'

rules:
  - {name: blanks, match: '[ \t\r\n\f]+', skip: true}
  - {name: comment, literal: '(*', push: comment}

  - literals: [else, 'false', if, in, let, not, rec, then, 'true', _]
  - literals: ['(', ')', ',', ';', '.', '<-', '+', '-', '+.', '-.', '*.', '/.']
  - literals: ['=', '<>', '<', '<=', '>', '>=']
  - {token: Array.make, match: 'Array\.(make|create)'}

  - {token: ID, match: '[a-z]\w*', value: name, show: a name}
  # As in OCaml, the integer after the largest is the smallest, so that -2147483648 can be written.
  - {token: INT, name: smallest, literal: '2147483648', value: integer, wrap: true, show: an integer}
  - {token: INT, match: '{digits}', value: integer, show: an integer}
  # A float that is too large is an infinity.
  - {token: FLOAT, match: '{digits}(\.[0-9]*{exponent}?|{exponent})', value: f64, wrap: true, show: a float}

  # Habits from OCaml.
  - {name: other-name, match: '[A-Z]\w*(\.\w+)?|_\w+', error: 'a name must start with a lower-case letter, and {text} does not'}
  - {name: integer-product, match: '[*/]', error: "MinCaml has no {text} on ints; floats have '*.' and '/.'"}
  - {name: connective, match: '\&\&|\|\|', error: 'MinCaml has no {text}; write it with if'}
  - {name: arrow, literal: '->', error: 'MinCaml has no fun or match; name the function with let rec'}
  - {name: phrase-end, literal: ';;', error: "a program is one expression, with no ';;'"}
  - {name: string, match: '"[^"\n]*"?', error: 'MinCaml has no strings; print_byte writes one character'}

modes:
  comment:
    unclosed: this comment is never closed
    rules:
      - {name: nested-comment, literal: '(*', push: comment}
      - {name: end, literal: '*)', pop: true}
      # A star or a parenthesis is taken alone, as it may begin one of the two above.
      - {name: text, match: '[^*(]+|[*(]', skip: true}
