# Identities of 32-bit words and of floats, for simplify and number-values. All of them hold when arithmetic wraps.
# An operator on two constants is folded first, and a lone constant is moved to the right where it can be.
# Operands have no effects, so a rule may drop or repeat one.
version: 1

families:
  has_zero: [mul, and, mulh, mulhu]
  ignores_zero: [add, or, xor, shl, shr, sar]
  cancels: [sub, xor, ne, lt, gt, ult, ugt]
  reflexive: [eq, le, ge, ule, uge]
  idempotent: [and, or]
  equality: [eq, ne]

rules:
  # ---- Operands that do nothing, or decide all.
  - {name: identity-zero, match: '(ignores_zero x (const 0))', to: 'x'}
  - {name: absorbing-zero, match: '(has_zero _ (const 0))', to: '(const 0)'}
  - {name: cancel-self, match: '(cancels x x)', to: '(const 0)'}
  - {name: compare-self, match: '(reflexive x x)', to: '(const 1)'}
  - {name: repeat-self, match: '(idempotent x x)', to: 'x'}
  - {name: and-all-ones, match: '(and x (const -1))', to: 'x'}
  - {name: divide-by-one, match: '(div x (const 1))', to: 'x'}
  - {name: divide-by-minus-one, match: '(div x (const -1))', to: '(sub (const 0) x)'}
  - {name: remainder-of-unit, match: '(rem _ (const k))', when: 'abs(k) == 1', to: '(const 0)'}

  # ---- Sums. A constant is always added, and constants gather.
  - {name: subtract-constant, match: '(sub x (const k))', to: '(add x (const {-k}))'}
  - {name: add-constants, match: '(add (add x (const j)) (const k))', to: '(add x (const {j + k}))'}
  - {name: add-to-difference, match: '(add (sub (const j) x) (const k))', to: '(sub (const {j + k}) x)'}
  - {name: add-negation, match: '(add x (sub (const 0) y))', to: '(sub x y)'}
  - {name: subtract-negation, match: '(sub x (sub (const 0) y))', to: '(add x y)'}
  - {name: subtract-left-term, match: '(sub (add x y) x)', to: 'y'}
  - {name: subtract-right-term, match: '(sub (add x y) y)', to: 'x'}
  - {name: subtract-own-sum, match: '(sub x (add x y))', to: '(sub (const 0) y)'}
  - {name: subtract-own-difference, match: '(sub x (sub x y))', to: 'y'}
  - {name: subtract-same-base, match: '(sub (add x y) (add x z))', to: '(sub y z)'}
  - {name: subtract-from-difference, match: '(sub (sub x y) x)', to: '(sub (const 0) y)'}
  - {name: add-own-difference, match: '(add y (sub x y))', to: 'x'}
  - {name: add-back, match: '(add (sub x y) y)', to: 'x'}

  # A constant in an index moves to the offset, which costs nothing. a[i] and a[i - 1] then share the rest.
  - name: offset-word-index
    match: '(add (add base (shl (add i (const j)) (const s))) (const k))'
    to: '(add (add base (shl i (const s))) (const {shl(j, s) + k}))'
  - name: offset-byte-index
    match: '(add (add base (add i (const j))) (const k))'
    to: '(add (add base i) (const {j + k}))'

  # ---- Products.
  - {name: negate-by-product, match: '(mul x (const -1))', to: '(sub (const 0) x)'}
  - {name: multiply-constants, match: '(mul (mul x (const j)) (const k))', to: '(mul x (const {j * k}))'}
  - {name: multiply-by-shift, match: '(mul x (const k))', when: 'isPowerOfTwo(k)', to: '(shl x (const {log2(k)}))'}
  - name: shift-twice
    match: '(shl (shl x (const j)) (const k))'
    when: '0 <= j && 0 <= k && j + k < 32'
    to: '(shl x (const {j + k}))'
  - {name: mask-twice, match: '(and (and x (const j)) (const k))', to: '(and x (const {bitAnd(j, k)}))'}

  # Tiger has no remainder, so programs spell it out.
  - {name: remainder, match: '(sub x (mul (div x y) y))', to: '(rem x y)'}
  - {name: remainder-commuted, match: '(sub x (mul y (div x y)))', to: '(rem x y)'}
  - name: remainder-of-power
    match: '(sub x (shl (div x (const k)) (const s)))'
    when: 'k == shl(1, s)'
    to: '(rem x (const k))'
  - name: is-multiple-of-power
    match: '(equality (shl (div x (const k)) (const s)) x)'
    when: 'k > 0 && k == shl(1, s)'
    to: '(equality (and x (const {k - 1})) (const 0))'
  - {name: is-multiple, match: '(equality (mul (div x y) y) x)', to: '(equality (rem x y) (const 0))'}
  # The sign of a remainder does not matter to whether it is zero.
  - name: remainder-is-zero
    match: '(equality (rem x (const k)) (const 0))'
    when: 'isPowerOfTwo(k)'
    to: '(equality (and x (const {k - 1})) (const 0))'
  # A positive remainder needs a positive dividend, so the mask keeps the sign.
  - name: remainder-is-positive
    match: '(equality (rem x (const k)) (const j))'
    when: 'k > 0 && isPowerOfTwo(k) && j > 0'
    to: '(equality (and x (const {k - 1 - 2147483648})) (const j))'

  # ---- Tests. Only equality survives moving a term across, as the others see the sum wrap.
  - {name: difference-is-zero, match: '(equality (sub x y) (const 0))', to: '(equality x y)'}
  - {name: sum-is-term, match: '(equality (add x y) x)', to: '(equality y (const 0))'}
  - {name: term-is-sum, match: '(equality x (add x y))', to: '(equality y (const 0))'}
  - {name: sums-are-equal, match: '(equality (add x y) (add x z))', to: '(equality y z)'}
  - {name: below-zero, match: '(ult _ (const 0))', to: '(const 0)'}
  - {name: above-zero, match: '(ugt x (const 0))', to: '(ne x (const 0))'}
  - {name: at-least-zero, match: '(uge _ (const 0))', to: '(const 1)'}
  - {name: less-than-one, match: '(lt x (const 1))', to: '(le x (const 0))'}
  - {name: at-least-one, match: '(ge x (const 1))', to: '(gt x (const 0))'}
  - {name: test-is-true, match: '(ne t@(comparison _ _) (const 0))', to: 't'}
  - {name: test-is-one, match: '(eq t@(comparison _ _) (const 1))', to: 't'}
  - {name: not-equal, match: '(eq (eq x y) (const 0))', to: '(ne x y)'}
  - {name: not-unequal, match: '(eq (ne x y) (const 0))', to: '(eq x y)'}
  - {name: not-less, match: '(eq (lt x y) (const 0))', to: '(ge x y)'}
  - {name: not-at-most, match: '(eq (le x y) (const 0))', to: '(gt x y)'}
  - {name: not-greater, match: '(eq (gt x y) (const 0))', to: '(le x y)'}
  - {name: not-at-least, match: '(eq (ge x y) (const 0))', to: '(lt x y)'}

  # ---- Floats. Few identities hold for NaN, the infinities and -0.0 too: x + 0.0 is not x, nor x - x zero.
  - {name: single-times-one, match: '(mul-f32 x (const-f32 1.0))', to: 'x'}
  - {name: double-times-one, match: '(mul-f64 x (const-f64 1.0))', to: 'x'}
  - {name: single-times-two, match: '(mul-f32 x (const-f32 2.0))', to: '(add-f32 x x)'}
  - {name: double-times-two, match: '(mul-f64 x (const-f64 2.0))', to: '(add-f64 x x)'}
  # Only a power of two has an exact reciprocal, and only if that is not too large.
  - name: single-over-power
    match: '(div-f32 x (const-f32 k))'
    when: 'magnitude(significand(k)) == 1.0 && k * single(1.0 / k) == 1.0'
    to: '(mul-f32 x (const-f32 {1.0 / k}))'
  - name: double-over-power
    match: '(div-f64 x (const-f64 k))'
    when: 'magnitude(significand(k)) == 1.0 && k * (1.0 / k) == 1.0'
    to: '(mul-f64 x (const-f64 {1.0 / k}))'
