# The tokens of MiniJava. The longest match wins, and among equals the rule that comes first.
version: 1
rules:
  - {name: blanks, match: '[ \t\n\r\f]+', skip: true}
  - {name: line-comment, match: '//[^\r\n]*', skip: true}
  - {name: comment, literal: '/*', push: comment}

  - literals: [boolean, class, else, extends, 'false', if, int, length, main, new, public, return, static, String, this, 'true', void, while]
  - literals: [System.out.println]
  - literals: ['{', '}', '(', ')', '[', ']', ';', ',', '.', '=', '&&', '<', '+', '-', '*', '!']

  - {token: ID, match: '[A-Za-z]\w*', value: name, show: a name}
  - {token: INT, match: '[1-9][0-9]*|0*[0-7]', value: integer, show: an integer}
  - {name: octal, match: '0[0-9]+', error: 'Java would not read {text} as a decimal; leave out the leading 0'}

  # Habits from Java.
  - {name: leading-underscore, match: '[_$]\w*', error: 'a name must start with a letter'}
  - {name: comparison, match: '[=!<>]=|>', error: "MiniJava has no {text}; it compares only with '<'"}
  - {name: or, literal: '||', error: "MiniJava has no '||'; write a || b as !(!a && !b)"}
  - {name: division, match: '[/%]', error: 'MiniJava has no division'}
  - {name: string, match: '"[^"\n]*"?', error: 'MiniJava has no strings'}

modes:
  comment:
    unclosed: this comment is never closed
    rules:
      - {name: end, literal: '*/', pop: true}
      - {name: text, match: '[^*]+|\*', skip: true}
