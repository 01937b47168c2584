# MiniJava's syntax, and the tree that each rule builds.
version: 1
precedence: # loosest first
  - left: '&&'
  - left: '<'
  - left: '+ -'
  - left: '*'
  - right: '!'
  - left: '[ .'
words: {exp: an expression, statement: a statement, type: a type}

rules:
  # The main class is a class like any other, with no members.
  program:
    - name: program
      match: 'class ID { public static void main ( String [ ] ID ) { statement } } class-declaration*'
      build: '(program [(class $2 [] [] []) $18...] $12 $15)'

  class-declaration:
    - {name: class, match: 'class ID parent? { field* method* }', build: '(class $2 $3 $5 $6)'}

  parent:
    - {name: parent, match: 'extends ID', build: '$2'}

  # Two rules, since with statement* the parser would have to choose at a name between a local and a statement.
  method:
    - name: method
      match: 'public type ID ( parameter*(,) ) { locals statement+ return exp ; }'
      build: '(method $3 $5 $2 $8 $9 $11)'
    - name: short-method
      match: 'public type ID ( parameter*(,) ) { locals return exp ; }'
      build: '(method $3 $5 $2 $8 [] $10)'

  field:
    - {name: field, match: 'type ID ;', build: '(member $2 $1)'}

  parameter:
    - {name: parameter, match: 'type ID', build: '(parameter $2 $1)'}

  locals: # local* would have the same trouble
    - {name: no-locals, match: 'ε', build: '[]'}
    - {name: local, match: 'locals type ID ;', build: '[$1... (local $3 $2)]'}

  type:
    - {name: int-type, match: 'int', build: '(int-type)'}
    - {name: array-type, match: 'int [ ]', build: '(int-array-type)'}
    - {name: boolean-type, match: 'boolean', build: '(boolean-type)'}
    - {name: class-type, match: 'ID', build: '(named $1)'}

  statement:
    - {name: block, match: '{ statement* }', build: '(block $2)'}
    - {name: if, match: 'if ( exp ) statement else statement', build: '(if $3 $5 $7)'}
    - {name: while, match: 'while ( exp ) statement', build: '(while $3 $5)'}
    - {name: println, match: 'System.out.println ( exp ) ;', build: '(println $3)'}
    - {name: assign, match: 'ID = exp ;', build: '(assign (var $1) $3)'}
    - {name: store, match: 'ID [ exp ] = exp ;', build: '(store (var $1) $3 $6)'}

  exp:
    - {name: and, match: 'exp && exp', build: '(and $1 $3)'}
    - {name: less, match: 'exp < exp', build: '(lt $1 $3)'}
    - {name: add, match: 'exp + exp', build: '(add $1 $3)'}
    - {name: subtract, match: 'exp - exp', build: '(sub $1 $3)'}
    - {name: multiply, match: 'exp * exp', build: '(mul $1 $3)'}
    - {name: not, match: '! exp', build: '(not $2)'}
    - {name: load, match: 'exp [ exp ]', build: '(load $1 $3)'}
    - {name: length, match: 'exp . length', build: '(length-of $1)'}
    - {name: send, match: 'exp . ID ( exp*(,) )', build: '(send $1 $3 $5)'}
    - {name: group, match: '( exp )', build: '$2'}
    - {name: integer, match: 'INT', build: '(int $1)'}
    - {name: 'true', match: 'true', build: '(true)'}
    - {name: 'false', match: 'false', build: '(false)'}
    - {name: name, match: 'ID', build: '(var $1)'}
    - {name: this, match: 'this', build: '(this)'}
    - {name: new-array, match: 'new int [ exp ]', build: '(new-array $4)'}
    - {name: new, match: 'new ID ( )', build: '(new $2)'}
