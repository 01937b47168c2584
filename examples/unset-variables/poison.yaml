# SysY starts a variable that has no initialiser at zero, which hides the mistake.
# These rules start it at a value that no one means, as debuggers do: 0xDEADBEEF, or a NaN.
version: 1
rules:
  - {name: poison-int, match: '(local x (int-type) (uninitialized))', to: '(local x (int-type) (int -559038737))'}
  - {name: poison-float, match: '(local x (f32-type) (uninitialized))', to: '(local x (f32-type) (const-f32 +nan.0))'}
