version: 1
rules:
  program:
    - {name: program, match: 'sum', build: '(program $1)'}
  sum:
    - {name: add, match: 'sum + INT', build: '(add $1 (int $3))'}
    - {name: integer, match: 'INT', build: '(int $1)'}
