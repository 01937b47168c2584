# Division by a constant, without the divider, which takes tens of cycles. These come late,
# as the other passes understand a division better than they do its replacement.
# (shr x 31) is 1 for a negative x: shifts round down, and division rounds toward zero.
version: 1

rules:
  - {name: shift-by-zero, match: '(sar x (const 0))', to: 'x'}

  - name: halve
    match: '(div x (const 2))'
    to: '(sar (add x (shr x (const 31))) (const 1))'

  # A negative x gets d - 1 added.
  - name: divide-by-power
    match: '(div x (const d))'
    when: 'd > 2 && isPowerOfTwo(d)'
    to: '(sar (add x (shr (sar x (const 31)) (const {32 - log2(d)}))) (const {log2(d)}))'

  - name: divide-by-product
    match: '(div x (const d))'
    when: 'd > 2 && magic(d) <= 2147483647'
    to: '(sub (sar (mulh x (const {magic(d)})) (const {magicShift(d)})) (sar x (const 31)))'
    examples:
      - from: '(div (temp x.1) (const 10))'
        to: '(sub (sar (mulh (temp x.1) (const 1717986919)) (const 2)) (sar (temp x.1) (const 31)))'

  # This multiplier wraps to a negative word, 2^32 too low, so x is added back.
  - name: divide-by-large-product
    match: '(div x (const d))'
    when: 'd > 2 && magic(d) > 2147483647'
    to: '(sub (sar (add (mulh x (const {magic(d)})) x) (const {magicShift(d)})) (sar x (const 31)))'

  # -2147483648 has no negation.
  - name: divide-by-negative
    match: '(div x (const d))'
    when: '-2147483648 < d && d < -1'
    to: '(sub (const 0) (div x (const {-d})))'

  - name: remainder-by-power
    match: '(rem x (const d))'
    when: 'd > 1 && isPowerOfTwo(d)'
    to: '(sub x (shl (div x (const d)) (const {log2(d)})))'

  - name: remainder-by-product
    match: '(rem x (const d))'
    when: 'd > 2'
    to: '(sub x (mul (div x (const d)) (const d)))'
