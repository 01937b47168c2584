# While's syntax, and the tree that each rule builds.
version: 1
precedence: # loosest first
  - left: '||'
  - left: '&&'
  - nonassoc: '== != < <= > >='
  - left: '+ -'
  - left: '* / %'
  - right: prefix
words: {exp: an expression, statement: a statement}
optional: [for, upto]

rules:
  program:
    - {name: program, match: 'statements', build: '(program (scope (seq $1)))'}

  statements: # a last ; does no harm
    - {name: none, match: 'ε', build: '[]'}
    - {name: last, match: 'statement', build: '[$1]'}
    - {name: more, match: 'statement ; statements', build: '[$1 $3...]'}

  statement:
    - {name: skip, match: 'skip', build: '(seq [])'}
    - {name: assign, match: 'ID := exp', build: '(assign (var $1) $3)'}
    - {name: if, match: 'if exp then statement else statement', build: '(if $2 $4 $6)'}
    - {name: while, match: 'while exp do statement', build: '(while $2 $4)'}
    - name: for
      match: 'for ID := exp upto exp do statement'
      build: '(seq [(assign (var $2) $4) (while (le (var $2) $6) (seq [$8 (assign (var $2) (add (var $2) (int 1)))]))])'
    - {name: block, match: '{ statements }', build: '(seq $2)'}
    - {name: read, match: 'read ID', build: '(read (var $2))'}
    - {name: read-in-parentheses, match: 'read ( ID )', build: '(read (var $3))'}
    - {name: write, match: 'write exp', build: '(write $2)'}
    - {name: write-text, match: 'write TEXT', build: '(write-text $2)'}

  exp:
    - {name: variable, match: 'ID', build: '(var $1)'}
    - {name: parentheses, match: '( exp )', build: '$2'}
    # After `write (` the parser cannot yet tell a text from an expression. As anything but all of a write, it is a type error.
    - {name: text-in-parentheses, match: '( TEXT )', build: '(write-text $2)'}
    - {name: integer, match: 'INT', build: '(int $1)'}
    - {name: 'true', match: 'true', build: '(int 1)'}
    - {name: 'false', match: 'false', build: '(int 0)'}
    - {name: negate, match: '- exp', build: '(sub (int 0) $2)', prec: prefix}
    - {name: not, match: '! exp', build: '(eq $2 (int 0))', prec: prefix}
    - {name: multiply, match: 'exp * exp', build: '(mul $1 $3)'}
    - {name: divide, match: 'exp / exp', build: '(div $1 $3)'}
    - {name: remainder, match: 'exp % exp', build: '(rem $1 $3)'}
    - {name: add, match: 'exp + exp', build: '(add $1 $3)'}
    - {name: subtract, match: 'exp - exp', build: '(sub $1 $3)'}
    - {name: equal, match: 'exp == exp', build: '(eq $1 $3)'}
    - {name: unequal, match: 'exp != exp', build: '(ne $1 $3)'}
    - {name: less, match: 'exp < exp', build: '(lt $1 $3)'}
    - {name: at-most, match: 'exp <= exp', build: '(le $1 $3)'}
    - {name: greater, match: 'exp > exp', build: '(gt $1 $3)'}
    - {name: at-least, match: 'exp >= exp', build: '(ge $1 $3)'}
    - {name: and, match: 'exp && exp', build: '(and $1 $3)'}
    - {name: or, match: 'exp || exp', build: '(or $1 $3)'}
