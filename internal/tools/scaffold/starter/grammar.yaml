# The syntax, and the tree of ast.yaml that each rule builds. $1 is what the rule's first symbol built.
version: 1

precedence: # loosest first
  - left: '||'
  - left: '&&'
  - nonassoc: '== != < <= > >='
  - left: '+ -'
  - left: '* / %'
  - right: prefix

words: {exp: an expression, statement: a statement, type: a type}

rules:
  program:
    - {name: program, match: 'function* statements', build: '(program $1 (block $2))'}

  function:
    - {name: function, match: 'fn NAME ( param*(,) ) : type block', build: '(function $2 $4 $7 $8)'}
    - {name: procedure, match: 'fn NAME ( param*(,) ) block', build: '(function $2 $4 (unit-type) $6)'}

  param:
    - {name: param, match: 'NAME : type', build: '(param $1 $3)'}

  type:
    - {name: int-type, match: 'int', build: '(int-type)'}
    - {name: bool-type, match: 'bool', build: '(bool-type)'}
    - {name: string-type, match: 'string', build: '(string-type)'}

  block:
    - {name: block, match: '{ statements }', build: '(block $2)'}

  # A let holds the statements after it, which are its variable's scope.
  statements:
    - {name: none, match: 'ε', build: '[]'}
    - {name: more, match: 'statement statements', build: '[$1 $2...]'}
    - {name: let, match: 'let NAME = exp ; statements', build: '[(let $2 $4 (block $6))]'}

  statement:
    - {name: assign, match: 'NAME = exp ;', build: '(assign $1 $3)'}
    - {name: evaluate, match: 'call ;', build: '(evaluate $1)'}
    - {name: if, match: 'if exp block', build: '(if $2 $3 (block []))'}
    - {name: if-else, match: 'if exp block else block', build: '(if $2 $3 $5)'}
    - {name: while, match: 'while exp block', build: '(while $2 $3)'}
    - {name: return, match: 'return exp ;', build: '(return $2)'}
    - {name: bare-return, match: 'return ;', build: '(return (nothing))'}

  call:
    - {name: call, match: 'NAME ( exp*(,) )', build: '(call $1 $3)'}

  exp:
    - {name: number, match: 'NUMBER', build: '(int $1)'}
    - {name: string, match: 'STRING', build: '(string $1)'}
    - {name: 'true', match: 'true', build: '(true)'}
    - {name: 'false', match: 'false', build: '(false)'}
    - {name: variable, match: 'NAME', build: '(var $1)'}
    - {name: result, match: 'call', build: '$1'}
    - {name: parentheses, match: '( exp )', build: '$2'}
    - {name: negate, match: '- exp', build: '(negate $2)', prec: prefix}
    - {name: not, match: '! exp', build: '(not $2)', prec: prefix}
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
