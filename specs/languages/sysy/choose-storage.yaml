# From nested to typed: each variable gets its home, and the globals and functions become one let around a call of main.
#
#   (unit [(static g.1 (int-type) (int 7)) (function main.2 ...)] main.2)
#   (program [] (let [(variable g.1 (int-type) (in-static) (int 7)) (functions [(function main.2 ...)])]
#                 (library exit (unit-type) [(call main.2 [])])))
version: 1
rules:
  - {name: static-array, match: '(static x (array-of n number) contents)', to: '(static-array x number n contents)'}
  - {name: static, match: '(static x type value)', to: '(variable x type (in-static) value)'}
  - {name: stack-array, match: '(local x (array-of n number) contents)', to: '(stack-array x number n contents)'}

  # A local number with no initialiser may have any value, so zero will do.
  - {name: int-without-value, match: '(local x (int-type) (uninitialized))', to: '(local x (int-type) (int 0))'}
  - {name: float-without-value, match: '(local x (f32-type) (uninitialized))', to: '(local x (f32-type) (const-f32 0.0))'}

  # SysY cannot take the address of a number, and its functions do not nest.
  - {name: local, match: '(local x type value)', to: '(variable x type (in-register) value)'}
  - {name: parameter, match: '(parameter x type)', to: '(param x type (in-register))'}
  - {name: function, match: '(function f params result body)', to: '(functions [(function f (closed) params result body)])'}

  - name: program
    match: '(unit globals main)'
    to: '(program [] (let globals (library :exit (unit-type) [(call main [])])))'
