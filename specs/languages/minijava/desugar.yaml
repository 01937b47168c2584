# From checked to objects. Booleans become 1 and 0, statements become expressions, and methods become functions.
version: 1
rules:
  - {name: program, match: '(program classes main)', to: '(program [] classes main)'}

  - {name: boolean, match: '(boolean-type)', to: '(int-type)'}
  - {name: 'true', match: '(true)', to: '(int 1)'}
  - {name: 'false', match: '(false)', to: '(int 0)'}
  - {name: not, match: '(not a)', to: '(eq a (int 0))'}
  - name: and
    match: '(and a b)'
    to: '(if (int-type) a b (int 0))'
    examples:
      - {from: '(and (var p) (var q))', to: '(if (int-type) (var p) (var q) (int 0))'}

  - {name: block, match: '(block steps)', to: '(seq steps)'}
  - {name: if, match: '(if test then otherwise)', to: '(if (unit-type) test then otherwise)'}
  - name: println
    match: '(println n)'
    to: '(seq [(library :print-int (unit-type) [n]) (library :print (unit-type) [(string "\n")])])'

  # Only the fields of this can be named, and this is never null.
  - {name: field, match: '(field class this f)', to: '(unchecked-field class this f)'}

  - name: method
    match: '(method m params result locals body value)'
    to: '(function m (closed) params result (let locals (seq [body... value])))'
  - {name: parameter, match: '(parameter x type)', to: '(param x type (in-register))'}

  # Java refuses a program that may read a local before assigning it. Here a local starts as a field does.
  - {name: int-local, match: '(local x (int-type))', to: '(variable x (int-type) (in-register) (int 0))'}
  - {name: reference-local, match: '(local x type)', to: '(variable x type (in-register) (nil-of type))'}
