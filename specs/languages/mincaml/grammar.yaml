# MinCaml's syntax, and the tree that each rule builds. The parser is LALR(1).
version: 1
precedence: # loosest first
  - right: in
  - right: ;
  - right: else
  - right: <-
  - nonassoc: tuple
  - left: ','
  - left: '= <> < <= > >='
  - left: '+ - +. -.'
  - left: '*. /.'
  - right: negation
  - right: not
words: {exp: an expression, simple: an expression, binder: a name}

rules:
  program:
    - {name: program, match: 'exp', build: '(program $1)'}

  # What can be an argument without parentheses around it.
  simple:
    - {name: group, match: '( exp )', build: '$2'}
    - {name: unit, match: '( )', build: '(unit)'}
    - {name: 'true', match: 'true', build: '(bool 1)'}
    - {name: 'false', match: 'false', build: '(bool 0)'}
    - {name: integer, match: 'INT', build: '(int $1)'}
    - {name: float, match: 'FLOAT', build: '(const-f64 $1)'}
    - {name: variable, match: 'ID', build: '(var $1)'}
    - {name: get, match: 'simple . ( exp )', build: '(get $1 $4)'}

  exp:
    - {name: simple, match: 'simple'}
    - {name: apply, match: 'simple simple+', build: '(apply $1 $2)'}
    - {name: make-array, match: 'Array.make simple simple', build: '(make-array $2 $3)'}
    - {name: not, match: 'not exp', build: '(not $2)'}
    - {name: negate, match: '- exp', build: '(neg $2)', prec: negation}
    - {name: negate-float, match: '-. exp', build: '(neg-f64 $2)', prec: negation}
    - {name: multiply-floats, match: 'exp *. exp', build: '(mul-f64 $1 $3)'}
    - {name: divide-floats, match: 'exp /. exp', build: '(div-f64 $1 $3)'}
    - {name: add-floats, match: 'exp +. exp', build: '(add-f64 $1 $3)'}
    - {name: subtract-floats, match: 'exp -. exp', build: '(sub-f64 $1 $3)'}
    - {name: add, match: 'exp + exp', build: '(add $1 $3)'}
    - {name: subtract, match: 'exp - exp', build: '(sub $1 $3)'}
    - {name: equal, match: 'exp = exp', build: '(eq $1 $3)'}
    - {name: unequal, match: 'exp <> exp', build: '(ne $1 $3)'}
    - {name: less, match: 'exp < exp', build: '(lt $1 $3)'}
    - {name: at-most, match: 'exp <= exp', build: '(le $1 $3)'}
    - {name: greater, match: 'exp > exp', build: '(gt $1 $3)'}
    - {name: at-least, match: 'exp >= exp', build: '(ge $1 $3)'}
    - {name: tuple, match: 'parts', build: '(tuple $1)', prec: tuple}
    - {name: put, match: 'simple . ( exp ) <- exp', build: '(put $1 $4 $7)'}
    - {name: if, match: 'if exp then exp else exp', build: '(if $2 $4 $6)'}
    - {name: sequence, match: 'exp ; exp', build: '(sequence $1 $3)'}
    - {name: let, match: 'let binder = exp in exp', build: '(let-value $2 $4 $6)'}
    - {name: let-tuple, match: 'let ( binder , binder+(,) ) = exp in exp', build: '(let-tuple [$3 $5...] $8 $10)'}
    - {name: let-rec, match: 'let rec binder binder+ = exp in exp', build: '(let-rec $3 $4 $6 $8)'}

  parts:
    - {name: pair, match: 'exp , exp', build: '[$1 $3]'}
    - {name: more-parts, match: 'parts , exp', build: '[$1... $3]'}

  # _ is no expression, so nothing can refer to it.
  binder:
    - {name: named, match: 'ID'}
    - {name: wildcard, match: '_'}
