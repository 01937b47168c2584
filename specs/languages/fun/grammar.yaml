# Fun's syntax, and the tree that each rule builds.
version: 1
precedence: # loosest first
  - left: '||'
  - left: '&&'
  - nonassoc: '== != < <= > >='
  - left: '+ -'
  - left: '* / %'
  - right: prefix
words: {exp: an expression, written: an expression, item: a definition, constant: a constant}
optional: [def, val, ':', '{', '}', DOUBLE, TEXT]

rules:
  program:
    - {name: program, match: 'item* constants steps', build: '(program (let [(functions $1) $2...] (seq $3)))'}

  constants: # each with the definitions after it
    - {name: no-constants, match: 'ε', build: '[]'}
    - {name: constants, match: 'constant ";"? item* constants', build: '[$1 (functions $3) $4...]'}

  constant:
    - {name: constant, match: 'val ID type = number', build: '(constant $2 $3 $5)'}

  number:
    - {name: positive, match: 'literal'}
    - {name: negative, match: '- literal', build: '(mul (int -1) $2)'}

  literal:
    - {name: integer, match: 'INT', build: '(int $1)'}
    - {name: double, match: 'DOUBLE', build: '(const-f64 $1)'}

  item:
    - {name: plain, match: 'definition'}
    - {name: ended, match: 'definition ;', build: '$1'}

  # With no ; after it, a body takes in a - or a ( that was meant to start the main expressions.
  definition:
    - {name: definition, match: 'fun ID ( parameter*(,) ) type = exp', build: '(function $2 $4 $6 $8)', greedy: true}
    - {name: def, match: 'def ID ( parameter*(,) ) type = exp', build: '(function $2 $4 $6 $8)', greedy: true}

  parameter:
    - {name: parameter, match: 'ID type', build: '(member $1 $2)'}

  type:
    - {name: type, match: ': ID', build: '(named $2)'}
    - {name: no-type, match: 'ε', build: '(int-type)'}

  steps: # a last ; does no harm
    - {name: last, match: 'exp', build: '[$1]'}
    - {name: closed, match: 'exp ;', build: '[$1]'}
    - {name: more, match: 'exp ; steps', build: '[$1 $3...]'}

  argument:
    - {name: value, match: 'exp'}
    - {name: text, match: 'TEXT', build: '(string $1)'}

  operand: # any that does not start with (
    - {name: literal, match: 'literal'}
    - {name: variable, match: 'ID', build: '(var $1)', greedy: true}
    - {name: call, match: 'ID ( argument*(,) )', build: '(call $1 $3)'}
    - {name: write, match: 'write ( argument )', build: '(write $3)'}
    - {name: bare-write, match: 'write written', build: '(write $2)', greedy: true}
    - {name: block, match: '{ steps }', build: '(seq $2)'}
    - {name: if, match: 'if exp then exp else exp', build: '(if $2 $4 $6)', greedy: true}
    - {name: 'true', match: 'true', build: '(int 1)'}
    - {name: 'false', match: 'false', build: '(int 0)'}
    - {name: negate, match: '- exp', build: '(mul (int -1) $2)', prec: prefix}
    - {name: not, match: '! exp', build: '(eq $2 (int 0))', prec: prefix}

  exp:
    - {name: operand, match: 'operand'}
    - {name: sequence, match: '( steps )', build: '(seq $2)'}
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

  # write x + 1 writes the sum, but write(x) + 1 writes x. So this is exp again, without a ( at its start.
  written:
    - {match: 'operand'}
    - {match: 'written * exp', build: '(mul $1 $3)'}
    - {match: 'written / exp', build: '(div $1 $3)'}
    - {match: 'written % exp', build: '(rem $1 $3)'}
    - {match: 'written + exp', build: '(add $1 $3)'}
    - {match: 'written - exp', build: '(sub $1 $3)'}
    - {match: 'written == exp', build: '(eq $1 $3)'}
    - {match: 'written != exp', build: '(ne $1 $3)'}
    - {match: 'written < exp', build: '(lt $1 $3)'}
    - {match: 'written <= exp', build: '(le $1 $3)'}
    - {match: 'written > exp', build: '(gt $1 $3)'}
    - {match: 'written >= exp', build: '(ge $1 $3)'}
    - {match: 'written && exp', build: '(and $1 $3)'}
    - {match: 'written || exp', build: '(or $1 $3)'}
