# The tokens of SysY. The longest match wins, and among equals the rule that comes first.
version: 1

definitions:
  digits: '[0-9]+'
  hex: '[0-9A-Fa-f]+'
  exponent: '[+-]?{digits}'

rules:
  - {name: blanks, match: '[ \t\n\r\f\v]+', skip: true}
  - {name: line-comment, match: '//[^\n]*', skip: true}
  - {name: comment, literal: '/*', push: comment}

  - literals: [break, const, continue, else, float, if, int, return, void, while]
  - literals: [',', ';', '(', ')', '[', ']', '{', '}', '=']
  - literals: ['+', '-', '*', '/', '%', '==', '!=', '<', '<=', '>', '>=', '&&', '||', '!']
  - {token: ID, match: '[A-Za-z_]\w*', value: name, show: a name}

  # 2147483648 wraps, so that -2147483648 can be written. A float that is too large is an infinity, as in C.
  - {name: octal, token: INT, match: '0[0-9]*', value: integer, base: 8, wrap: true, show: an integer}
  - {name: integer, token: INT, match: '[1-9][0-9]*|0[xX]{hex}', value: integer, wrap: true}
  - name: decimal-float
    token: FLOAT
    match: '({digits}\.{digits}?|\.{digits})([eE]{exponent})?|{digits}[eE]{exponent}'
    value: f32
    wrap: true
    show: a float
  - {name: hex-float, token: FLOAT, match: '0[xX]({hex}\.?|{hex}?\.{hex})[pP]{exponent}', value: f32, wrap: true}

  # Habits from C. Read as two signs, ++i would quietly do nothing.
  - {name: increment, match: '\+\+|--', error: 'SysY has no {text}; write the assignment out, or put a space between two signs'}
  - {name: suffix, match: '\.?[0-9][\w.]*', error: '{text} is not a number; in SysY a number has no suffix'}
  - {name: compound-assignment, match: '[-+*/%]=', error: 'SysY has no {text}; write the assignment out, as in x = x + 1'}
  - {name: preprocessor, match: '#[^\n]*', error: 'SysY has no preprocessor, and its library needs no declaration'}
  - {name: quotes, match: '"[^"\n]*"?|''[^''\n]*''?', error: 'SysY has no strings or characters; putch takes the code of a character'}

modes:
  comment:
    unclosed: this comment is never closed
    rules:
      - {name: end, literal: '*/', pop: true}
      - {name: text, match: '[^*]+|\*', skip: true}
