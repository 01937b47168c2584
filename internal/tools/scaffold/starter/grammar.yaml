# The syntax, and the tree of ast.yaml that each rule builds. $1 is what the rule's first symbol built.
version: 1

precedence: # loosest first
  - nonassoc: '== != < >'
  - left: '+ -'
  - left: '* /'
  - right: negation

words: {exp: an expression, statement: a statement}

rules:
  program:
    - {name: program, match: 'statements', build: '(program (seq $1))'}

  # A variable is in scope in the statements after its let.
  statements:
    - {name: none, match: 'ε', build: '[]'}
    - {name: more, match: 'statement statements', build: '[$1 $2...]'}
    - {name: let, match: 'let NAME = exp ; statements', build: '[(let [(variable $2 (inferred) $4)] (seq $6))]'}

  statement:
    - {name: assign, match: 'NAME = exp ;', build: '(assign (var $1) $3)'}
    - {name: call-statement, match: 'NAME ( exp*(,) ) ;', build: '(ignore (call $1 $3))'}
    - {name: while, match: 'while exp block', build: '(while $2 $3)'}
    - {name: if, match: 'if exp block', build: '(when $2 $3)'}
    - {name: if-else, match: 'if exp block else block', build: '(if $2 $3 $5)'}

  block:
    - {name: block, match: '{ statements }', build: '(seq $2)'}

  exp:
    - {name: number, match: 'NUMBER', build: '(int $1)'}
    - {name: string, match: 'STRING', build: '(string $1)'}
    - {name: variable, match: 'NAME', build: '(var $1)'}
    - {name: call, match: 'NAME ( exp*(,) )', build: '(call $1 $3)'}
    - {name: parentheses, match: '( exp )', build: '$2'}
    - {name: negate, match: '- exp', build: '(negate $2)', prec: negation}
    - {name: multiply, match: 'exp * exp', build: '(mul $1 $3)'}
    - {name: divide, match: 'exp / exp', build: '(div $1 $3)'}
    - {name: add, match: 'exp + exp', build: '(add $1 $3)'}
    - {name: subtract, match: 'exp - exp', build: '(sub $1 $3)'}
    - {name: equal, match: 'exp == exp', build: '(eq $1 $3)'}
    - {name: unequal, match: 'exp != exp', build: '(ne $1 $3)'}
    - {name: less, match: 'exp < exp', build: '(lt $1 $3)'}
    - {name: greater, match: 'exp > exp', build: '(gt $1 $3)'}
