version: 1
precedence: [{left: '+'}, {left: '.'}]
rules:
  program:
    - {name: program, match: 'class-definition* statement*', build: '(program $1 $2)'}
  class-definition:
    - {name: class, match: 'class ID parent? : NEWLINE INDENT field* method* DEDENT', build: '(class $2 $3 $7 $8)'}
  parent:
    - {name: parent, match: '( ID )', build: '$2'}
  field:
    - {name: field, match: 'ID : type NEWLINE', build: '(member $1 $3)'}
  method:
    - {name: method, match: 'def ID ( ID : type ) : exp NEWLINE', build: '(method $2 [(member $4 $6)] $9)'}
  type:
    - {name: int-type, match: 'int', build: '(int-type)'}
    - {name: named, match: 'ID', build: '(named $1)'}
  statement:
    - {name: let, match: 'let ID : type NEWLINE', build: '(let $2 $4)'}
    - {name: show, match: 'show exp NEWLINE', build: '(show $2)'}
  exp:
    - {name: int, match: 'INT', build: '(int $1)'}
    - {name: var, match: 'ID', build: '(var $1)'}
    - {name: add, match: 'exp + exp', build: '(add $1 $3)'}
    - {name: get, match: 'exp . ID', build: '(get $1 $3)'}
    - {name: send, match: 'exp . ID ( exp )', build: '(send $1 $3 $5)'}
