# The longest match wins, and among equals the rule that comes first.
version: 1
rules:
  - {name: blanks, match: '[ \t\n\r\f]+', skip: true}
  - {name: comment, match: '//[^\n]*', skip: true}
  - {name: long-comment, literal: '/*', push: comment}
  - literals: [else, 'false', fun, if, then, 'true', write]
  - literals: ['=', ',', ':', ';', '(', ')', '{', '}', '+', '-', '*', '/', '%']
  - literals: ['==', '!=', '<', '<=', '>', '>=', '&&', '||', '!']
  - {token: ID, match: '[A-Za-z_]\w*', value: name, show: a name, contextual-keywords: [def, val]}
  - {token: INT, match: '[0-9]+', value: integer, show: an integer}
  - {name: character, token: INT, literal: "'", push: character, value: character}
  - {token: DOUBLE, match: '[0-9]+\.[0-9]+([eE][+-]?[0-9]+)?', value: f64, show: a decimal}
  - {token: TEXT, literal: '"', push: text, value: text, show: a text}

modes:
  comment:
    unclosed: this comment is never closed
    rules:
      - {name: end, literal: '*/', pop: true}
      - {name: inside, match: '[^*]+|\*', skip: true}
  character:
    unclosed: this character is never closed
    rules:
      - {name: end, literal: "'", pop: true}
      - {name: plain, match: '[^''\\\n]+', append: match}
      - {name: newline, literal: '\n', insert: "\n"}
      - {name: return, literal: '\r', insert: "\r"}
      - {name: tab, literal: '\t', insert: "\t"}
      - {name: itself, match: '\\["''\\]', append: last}
      - {name: line-end, match: '\n', pop: true, error: this character is not closed on its line}
      - {name: unknown-escape, match: '\\.?', error: 'unknown escape {text}; the escapes are \n, \r, \t, \", \'' and \\'}
  text:
    unclosed: this text is never closed
    rules:
      - {name: end, literal: '"', pop: true}
      - {name: plain, match: '[^"\\\n]+', append: match}
      - {name: newline, literal: '\n', insert: "\n"}
      - {name: return, literal: '\r', insert: "\r"}
      - {name: tab, literal: '\t', insert: "\t"}
      - {name: itself, match: '\\["''\\]', append: last}
      - {name: line-end, match: '\n', pop: true, error: this text is not closed on its line}
      - {name: unknown-escape, match: '\\.?', error: 'unknown escape {text}; the escapes are \n, \r, \t, \", \'' and \\'}
