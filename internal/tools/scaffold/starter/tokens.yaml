# How the text is cut into tokens. The longest match wins, and among equals the rule that comes first.
version: 1
rules:
  - {name: blanks, match: '[ \t\n\r]+', skip: true}
  - {name: comment, match: '#[^\n]*', skip: true}

  # Keywords come before NAME, which matches them too.
  - literals: [bool, else, 'false', fn, if, int, let, return, string, 'true', while]
  - literals: ['=', ',', ':', ';', '(', ')', '{', '}']
  - literals: ['+', '-', '*', '/', '%', '==', '!=', '<', '<=', '>', '>=', '!', '&&', '||']

  - {token: NAME, match: '[A-Za-z_]\w*', value: name, show: a name}
  - {token: NUMBER, match: '[0-9]+', value: integer, show: a number}
  - {token: STRING, literal: '"', push: string, value: text, show: a string}

modes:
  string:
    unclosed: this string is never closed
    rules:
      - {name: end, literal: '"', pop: true}
      - {name: plain, match: '[^"\\]+', append: match}
      - {name: newline, literal: '\n', insert: "\n"}
      - {name: itself, match: '\\["\\]', append: last}
      - {name: unknown-escape, match: '\\.?', error: 'unknown escape {text}'}
