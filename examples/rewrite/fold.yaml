# A little algebra on the dialect tree. `nano lint` tries each rule on boundary values.
version: 1
rules:
  # The sum wraps as it goes into the program, just as it would at run time.
  - name: fold-add
    match: '(add (const a) (const b))'
    to: '(const {a + b})'
    examples:
      - {from: '(add (const 2147483647) (const 1))', to: '(const -2147483648)'}

  - name: add-zero
    match: '(add x (const 0))'
    to: 'x'

  # x may be a call, whose effects must still happen.
  - name: times-zero
    match: '(mul x (const 0))'
    when: 'pure(x)'
    to: '(const 0)'

  - name: times-power-of-two
    match: '(mul x (const k))'
    when: 'isPowerOfTwo(k)'
    to: '(shl x (const {log2(k)}))'
    examples:
      - {from: '(mul (temp n) (const 8))', to: '(shl (temp n) (const 3))'}
      - {from: '(mul (temp n) (const 6))'}
