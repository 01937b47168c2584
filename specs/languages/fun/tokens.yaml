# The longest match wins, and among equals the rule that comes first.
version: 1
rules:
  - {name: blanks, match: '[ \t\n\r\f]+', skip: true}
  - {name: comment, match: '//[^\n]*', skip: true}
  - literals: [else, 'false', fun, if, then, 'true', write]
  - literals: ['=', ',', ';', '(', ')', '+', '-', '*', '/', '%']
  - literals: ['==', '!=', '<', '<=', '>', '>=', '&&', '||', '!']
  - {token: ID, match: '[A-Za-z_]\w*', value: name, show: a name}
  - {token: INT, match: '[0-9]+', value: integer, show: an integer}
  - {name: text, match: '"[^"\n]*"?', error: 'Fun has no text; its values are integers'}
