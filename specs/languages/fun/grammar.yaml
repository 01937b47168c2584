# Fun's syntax, and the tree that each rule builds.
version: 1
precedence: # loosest first
  - left: '||'
  - left: '&&'
  - nonassoc: '== != < <= > >='
  - left: '+ -'
  - left: '* / %'
  - right: prefix
words: {exp: an expression, item: a definition}

rules:
  program:
    - {name: program, match: 'item* steps', build: '(program (let [(functions $1)] (seq $2)))'}

  item:
    - {name: plain, match: 'definition'}
    - {name: ended, match: 'definition ;', build: '$1'}

  # With no ; after it, a body takes in a - or a ( that was meant to start the main expressions.
  definition:
    - {name: definition, match: 'fun ID ( parameter*(,) ) = exp', build: '(function $2 $4 (int-type) $7)', greedy: true}

  parameter:
    - {name: parameter, match: 'ID', build: '(member $1 (int-type))'}

  steps: # a last ; does no harm
    - {name: last, match: 'exp', build: '[$1]'}
    - {name: closed, match: 'exp ;', build: '[$1]'}
    - {name: more, match: 'exp ; steps', build: '[$1 $3...]'}

  exp:
    - {name: variable, match: 'ID', build: '(var $1)', greedy: true}
    - {name: call, match: 'ID ( exp*(,) )', build: '(call $1 $3)'}
    - {name: write, match: 'write ( exp )', build: '(write $3)'}
    - {name: sequence, match: '( steps )', build: '(seq $2)'}
    - {name: if, match: 'if exp then exp else exp', build: '(if $2 $4 $6)', greedy: true}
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
