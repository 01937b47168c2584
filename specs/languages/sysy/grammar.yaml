# SysY's syntax, and the tree that each rule builds.
version: 1
precedence: # loosest first
  - left: '||'
  - left: '&&'
  - left: '== !='
  - left: '< <= > >='
  - left: '+ -'
  - left: '* / %'
  - right: prefix
words: {exp: an expression, statement: a statement, item: a statement, global: a declaration, init: an initialiser, type: a type}

rules:
  program:
    - {name: program, match: 'global*', build: '(program $1)'}

  # Only the token after the name tells a function from a variable, so the first variable is spelled out.
  global:
    - {name: function, match: 'type ID ( parameter*(,) ) block', build: '(function $2 $4 $1 $6)'}
    - {name: procedure, match: 'void ID ( parameter*(,) ) block', build: '(function $2 $4 (unit-type) $6)'}
    - {name: globals, match: 'type ID dimension* value another* ;', build: '(variables $1 [(define $2 $3 $4) $5...])'}
    - constants

  parameter:
    - {name: number-parameter, match: 'type ID', build: '(parameter $2 $1)'}
    - {name: array-parameter, match: 'type ID [ ] dimension*', build: '(array-parameter $2 $1 $5)'}

  type:
    - {name: int, match: 'int', build: '(int-type)'}
    - {name: float, match: 'float', build: '(f32-type)'}

  constants:
    - {name: constants, match: 'const type definition+(,) ;', build: '(constants $2 $3)'}
  definition:
    - {name: definition, match: 'ID dimension* value', build: '(define $1 $2 $3)'}
  another:
    - {name: another, match: ', definition', build: '$2'}
  dimension:
    - {name: dimension, match: '[ exp ]', build: '$2'}
  value:
    - {name: no-value, match: 'ε', build: '(uninitialized)'}
    - {name: value, match: '= init', build: '$2'}
  init:
    - exp
    - {name: list, match: '{ init*(,) }', build: '(list $2)'}

  block:
    - {name: block, match: '{ item* }', build: '(block $2)'}
  item:
    - {name: variables, match: 'type definition+(,) ;', build: '(variables $1 $2)'}
    - constants
    - statement

  statement:
    - block
    - {name: assign, match: 'exp = exp ;', build: '(assign $1 $3)'} # the typing rules see that $1 is a place
    - {name: evaluate, match: 'exp ;', build: '(evaluate $1)'}
    - {name: skip, match: ';', build: '(skip)'}
    - {name: if, match: 'if ( exp ) statement', build: '(if $3 $5 (skip))', greedy: true}
    - {name: if-else, match: 'if ( exp ) statement else statement', build: '(if $3 $5 $7)'}
    - {name: while, match: 'while ( exp ) statement', build: '(while $3 $5)'}
    - {name: break, match: 'break ;', build: '(break)'}
    - {name: continue, match: 'continue ;', build: '(continue)'}
    - {name: return, match: 'return exp ;', build: '(return $2)'}
    - {name: leave, match: 'return ;', build: '(leave)'}

  place:
    - {name: variable, match: 'ID', build: '(var $1)'}
    - {name: index, match: 'place [ exp ]', build: '(index $1 $3)'}

  exp:
    - place
    - {name: call, match: 'ID ( exp*(,) )', build: '(call $1 $3)'}
    - {name: group, match: '( exp )', build: '$2'}
    - {name: integer, match: 'INT', build: '(int $1)'}
    - {name: real, match: 'FLOAT', build: '(const-f32 $1)'}
    - {name: plus, match: '+ exp', build: '(plus $2)', prec: prefix}
    - {name: negate, match: '- exp', build: '(negate $2)', prec: prefix}
    - {name: not, match: '! exp', build: '(eq $2 (int 0))', prec: prefix}
    - {name: multiply, match: 'exp * exp', build: '(mul $1 $3)'}
    - {name: divide, match: 'exp / exp', build: '(div $1 $3)'}
    - {name: remainder, match: 'exp % exp', build: '(rem $1 $3)'}
    - {name: add, match: 'exp + exp', build: '(add $1 $3)'}
    - {name: subtract, match: 'exp - exp', build: '(sub $1 $3)'}
    - {name: less, match: 'exp < exp', build: '(lt $1 $3)'}
    - {name: at-most, match: 'exp <= exp', build: '(le $1 $3)'}
    - {name: greater, match: 'exp > exp', build: '(gt $1 $3)'}
    - {name: at-least, match: 'exp >= exp', build: '(ge $1 $3)'}
    - {name: equal, match: 'exp == exp', build: '(eq $1 $3)'}
    - {name: unequal, match: 'exp != exp', build: '(ne $1 $3)'}
    - {name: and, match: 'exp && exp', build: '(and $1 $3)'}
    - {name: or, match: 'exp || exp', build: '(or $1 $3)'}
