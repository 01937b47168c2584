# The tokens of Tiger. The longest match wins, and among equals the rule that comes first.
version: 1

definitions:
  letter: '[A-Za-z]'
  digit: '[0-9]'
  blank: '[ \t\n\r\f]'

rules:
  - {name: blanks, match: '{blank}+', skip: true}
  - {name: comment, literal: '/*', push: comment}

  # Keywords come before ID, which matches them too. To spell one differently
  # and leave the grammar alone, write {token: while, literal: solange} in its place.
  - literals: [array, break, do, else, end, for, function, if, in, let, nil, of, then, to, type, var, while]
  - literals: [',', ':', ';', '(', ')', '[', ']', '{', '}', '.', ':=']
  - literals: ['+', '-', '*', '/', '=', '<>', '<', '<=', '>', '>=', '&', '|']

  - {token: ID, match: '{letter}({letter}|{digit}|_)*', value: name, show: an identifier}
  - {token: INT, match: '{digit}+', value: integer, show: an integer}
  - {token: STRING, literal: '"', push: string, value: text, show: a string}

  # Habits from other languages.
  - {name: leading-underscore, match: '_\w*', error: 'an identifier must start with a letter'}
  - {name: c-inequality, literal: '!=', error: "Tiger writes '!=' as '<>'"}
  - {name: single-quotes, match: "'([^'\\n]?')?", error: 'a string goes in double quotes'}

modes:
  comment:
    unclosed: this comment is never closed
    rules:
      - {name: nested-comment, literal: '/*', push: comment}
      - {name: end, literal: '*/', pop: true}
      # A star or a slash is taken alone, as it may begin one of the two above.
      - {name: text, match: '[^*/]+|[*/]', skip: true}

  string:
    unclosed: this string is never closed
    rules:
      - {name: end, literal: '"', pop: true}
      - {name: text, match: '[^"\\\n]+', append: match}
      - {name: newline, literal: '\n', insert: "\n"}
      - {name: tab, literal: '\t', insert: "\t"}
      - {name: itself, match: '\\["\\]', append: last}
      - {name: control, match: '\\^[?@-_a-z]', append: control}
      - {name: code, match: '\\{digit}{3}', append: decimal}
      # A gap lets a string go on over several lines.
      - {name: gap, match: '\\{blank}+\\', skip: true}

      - {name: line-end, match: '\n', pop: true, error: 'this string is not closed on its line'}
      - {name: short-code, match: '\\{digit}{1,2}', error: 'a character code has three digits, as in \065'}
      - {name: open-gap, match: '\\{blank}+', error: 'blanks after a backslash must end with another backslash'}
      - name: unknown-escape
        match: '\\.?'
        error: 'unknown escape {text}; the escapes are \n, \t, \", \\, \^c and \ddd'
