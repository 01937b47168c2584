# Tiger's syntax, and the tree that each rule builds. docs/grammar-spec.md describes the format.
#
# A symbol that has no rules here is a token of tokens.yaml. Where a rule could end
# or go on, the precedence table decides; a greedy rule always goes on.
version: 1

precedence: # loosest first
  - left: '|'
  - left: '&'
  - nonassoc: '= <> < <= > >=' # a < b < c is a syntax error
  - left: '+ -'
  - left: '* /'
  - right: negation

words:
  exp: an expression
  declaration: a declaration

rules:
  program:
    - {name: program, match: 'exp', build: '(program $1)'}

  exp:
    - {name: integer, match: 'INT', build: '(int $1)'}
    - {name: string, match: 'STRING', build: '(string $1)'}
    - {name: nil, match: 'nil', build: '(nil)'}
    - {name: break, match: 'break', build: '(break)'}
    - {name: read, match: 'lvalue'}
    - {name: call, match: 'ID ( exp*(,) )', build: '(call $1 $3)'}
    - {name: record, match: 'ID { init*(,) }', build: '(record $1 $3)'}
    - {name: let, match: 'let declaration* in exp*(;) end', build: '(let $2 (seq $4))'}

    - {name: unit, match: '( )', build: '(seq [])'}
    - {name: parentheses, match: '( exp )', build: '$2'}
    - {name: sequence, match: '( exp ; exp+(;) )', build: '(seq [$2 $4...])'}

    - {name: negate, match: '- exp', build: '(negate $2)', prec: negation}
    - {name: multiply, match: 'exp * exp', build: '(mul $1 $3)'}
    - {name: divide, match: 'exp / exp', build: '(div $1 $3)'}
    - {name: add, match: 'exp + exp', build: '(add $1 $3)'}
    - {name: subtract, match: 'exp - exp', build: '(sub $1 $3)'}
    - {name: equal, match: 'exp = exp', build: '(eq $1 $3)'}
    - {name: unequal, match: 'exp <> exp', build: '(ne $1 $3)'}
    - {name: less, match: 'exp < exp', build: '(lt $1 $3)'}
    - {name: at-most, match: 'exp <= exp', build: '(le $1 $3)'}
    - {name: greater, match: 'exp > exp', build: '(gt $1 $3)'}
    - {name: at-least, match: 'exp >= exp', build: '(ge $1 $3)'}
    - {name: and, match: 'exp & exp', build: '(and $1 $3)'}
    - {name: or, match: 'exp | exp', build: '(or $1 $3)'}

    # These reach as far right as they can, even as operands: 1 + if a then b else c + 2
    # adds 2 to c. Being greedy, if-then also takes an else, which so goes with the nearest if.
    - {name: if-then, match: 'if exp then exp', build: '(when $2 $4)', greedy: true}
    - {name: if-else, match: 'if exp then exp else exp', build: '(if $2 $4 $6)', greedy: true}
    - {name: while, match: 'while exp do exp', build: '(while $2 $4)', greedy: true}
    - {name: for, match: 'for ID := exp to exp do exp', build: '(for $2 $4 $6 $8)', greedy: true}
    - {name: assign, match: 'lvalue := exp', build: '(assign $1 $3)', greedy: true}
    - {name: array, match: 'ID [ exp ] of exp', build: '(array $1 $3 $6)', greedy: true}

  init:
    - {name: init, match: 'ID = exp', build: '(init $1 $3)'}

  # In t [n] of v and a [i], only the token after the ] tells a type from a variable.
  # So no rule may end between the ID and the [, as lvalue -> ID would have to in
  # lvalue [ exp ]. A path spells out its first step instead.
  lvalue:
    - {name: variable, match: 'ID', build: '(var $1)'}
    - {name: path, match: 'path'}

  path:
    - {name: first-index, match: 'ID [ exp ]', build: '(index (var $1) $3)'}
    - {name: first-field, match: 'ID . ID', build: '(field (var $1) $3)'}
    - {name: index, match: 'path [ exp ]', build: '(index $1 $3)'}
    - {name: field, match: 'path . ID', build: '(field $1 $3)'}

  # Greedy, so that adjacent functions, or types, form one group and may name each other.
  declaration:
    - {name: var, match: 'var ID variable-type := exp', build: '(variable $2 $3 $5)'}
    - {name: functions, match: 'function-definition+', build: '(functions $1)', greedy: true}
    - {name: types, match: 'type-definition+', build: '(types $1)', greedy: true}

  variable-type:
    - {name: declared-type, match: ': type-name', build: '$2'}
    - {name: inferred-type, match: 'ε', build: '(inferred)'}

  function-definition:
    - {name: function, match: 'function ID ( member*(,) ) result-type = exp', build: '(function $2 $4 $6 $8)'}

  result-type:
    - {name: result, match: ': type-name', build: '$2'}
    - {name: no-result, match: 'ε', build: '(unit-type)'}

  type-definition:
    - {name: type, match: 'type ID = shape', build: '(type $2 $4)'}

  shape:
    - {name: alias, match: 'type-name'}
    - {name: record-type, match: '{ member*(,) }', build: '(record-type $2)'}
    - {name: array-type, match: 'array of type-name', build: '(array-type $3)'}

  member:
    - {name: member, match: 'ID : type-name', build: '(member $1 $3)'}

  type-name:
    - {name: type-name, match: 'ID', build: '(named $1)'}
