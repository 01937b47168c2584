# Every operator below the dialect typed, declared once. The dialects, the interpreters, the optimiser, lint
# and the targets all read this. None has an effect, so each may be moved, repeated or dropped.
#
# `go generate ./ir` turns this file into Go, so that no compile has to read it.
# A pipeline adds operators of its own in a file like this one, which it names under specs.
version: 1

operators:
  # ---- Words. Results wrap. div and rem truncate, and a check before them rules a zero divisor out.
  add: {takes: [word, word], gives: word, means: 'a + b', commutative: true}
  sub: {takes: [word, word], gives: word, means: 'a - b'}
  mul: {takes: [word, word], gives: word, means: 'a * b', commutative: true}
  div: {takes: [word, word], gives: word, means: 'quot(a, b)', faults-when: 'b == 0'}
  rem: {takes: [word, word], gives: word, means: 'rem(a, b)', faults-when: 'b == 0'}
  and: {takes: [word, word], gives: word, means: 'bitAnd(a, b)', commutative: true}
  or: {takes: [word, word], gives: word, means: 'bitOr(a, b)', commutative: true}
  xor: {takes: [word, word], gives: word, means: 'bitXor(a, b)', commutative: true}
  # Shifts use the low five bits of the count. shr is logical and sar arithmetic.
  shl: {takes: [word, word], gives: word, means: 'shl(a, b)'}
  shr: {takes: [word, word], gives: word, means: 'shr(a, b)'}
  sar: {takes: [word, word], gives: word, means: 'sar(a, b)'}
  # The high word of the signed and of the unsigned product.
  mulh: {takes: [word, word], gives: word, means: 'mulh(a, b)', commutative: true}
  mulhu: {takes: [word, word], gives: word, means: 'mulhu(a, b)', commutative: true}

  # ---- Comparisons of words. Only these have an opposite, so only these can be the test of a branch.
  eq: {takes: [word, word], gives: word, means: 'bit(a == b)', opposite: ne, commutative: true}
  ne: {takes: [word, word], gives: word, means: 'bit(a != b)', opposite: eq, commutative: true}
  lt: {takes: [word, word], gives: word, means: 'bit(a < b)', opposite: ge, mirror: gt}
  le: {takes: [word, word], gives: word, means: 'bit(a <= b)', opposite: gt, mirror: ge}
  gt: {takes: [word, word], gives: word, means: 'bit(a > b)', opposite: le, mirror: lt}
  ge: {takes: [word, word], gives: word, means: 'bit(a >= b)', opposite: lt, mirror: le}
  ult: {takes: [word, word], gives: word, means: 'bit(unsigned(a) < unsigned(b))', opposite: uge, mirror: ugt}
  ule: {takes: [word, word], gives: word, means: 'bit(unsigned(a) <= unsigned(b))', opposite: ugt, mirror: uge}
  ugt: {takes: [word, word], gives: word, means: 'bit(unsigned(a) > unsigned(b))', opposite: ule, mirror: ult}
  uge: {takes: [word, word], gives: word, means: 'bit(unsigned(a) >= unsigned(b))', opposite: ult, mirror: ule}

  # ---- Singles. A formula works in doubles, and its result is then rounded. A double is wide enough
  # that for these operators the two roundings give what one would.
  add-f32: {takes: [f32, f32], gives: f32, means: 'a + b', commutative: true}
  sub-f32: {takes: [f32, f32], gives: f32, means: 'a - b'}
  mul-f32: {takes: [f32, f32], gives: f32, means: 'a * b', commutative: true}
  div-f32: {takes: [f32, f32], gives: f32, means: 'a / b'}
  neg-f32: {takes: [f32], gives: f32, means: '-a'}
  abs-f32: {takes: [f32], gives: f32, means: 'magnitude(a)'}
  sqrt-f32: {takes: [f32], gives: f32, means: 'sqrt(a)'}
  # With a NaN, a < b and a >= b are both false. So neither is the other's opposite.
  eq-f32: {takes: [f32, f32], gives: word, means: 'bit(a == b)', commutative: true}
  ne-f32: {takes: [f32, f32], gives: word, means: 'bit(a != b)', commutative: true}
  lt-f32: {takes: [f32, f32], gives: word, means: 'bit(a < b)', mirror: gt-f32}
  le-f32: {takes: [f32, f32], gives: word, means: 'bit(a <= b)', mirror: ge-f32}
  gt-f32: {takes: [f32, f32], gives: word, means: 'bit(a > b)', mirror: lt-f32}
  ge-f32: {takes: [f32, f32], gives: word, means: 'bit(a >= b)', mirror: le-f32}

  # ---- Doubles.
  add-f64: {takes: [f64, f64], gives: f64, means: 'a + b', commutative: true}
  sub-f64: {takes: [f64, f64], gives: f64, means: 'a - b'}
  mul-f64: {takes: [f64, f64], gives: f64, means: 'a * b', commutative: true}
  div-f64: {takes: [f64, f64], gives: f64, means: 'a / b'}
  neg-f64: {takes: [f64], gives: f64, means: '-a'}
  abs-f64: {takes: [f64], gives: f64, means: 'magnitude(a)'}
  sqrt-f64: {takes: [f64], gives: f64, means: 'sqrt(a)'}
  eq-f64: {takes: [f64, f64], gives: word, means: 'bit(a == b)', commutative: true}
  ne-f64: {takes: [f64, f64], gives: word, means: 'bit(a != b)', commutative: true}
  lt-f64: {takes: [f64, f64], gives: word, means: 'bit(a < b)', mirror: gt-f64}
  le-f64: {takes: [f64, f64], gives: word, means: 'bit(a <= b)', mirror: ge-f64}
  gt-f64: {takes: [f64, f64], gives: word, means: 'bit(a > b)', mirror: lt-f64}
  ge-f64: {takes: [f64, f64], gives: word, means: 'bit(a >= b)', mirror: le-f64}

  # ---- Conversions. truncate gives -2147483648 for a NaN, and for whatever does not fit.
  int-to-f32: {takes: [word], gives: f32, means: 'float(a)'}
  int-to-f64: {takes: [word], gives: f64, means: 'float(a)'}
  f32-to-int: {takes: [f32], gives: word, means: 'truncate(a)'}
  f64-to-int: {takes: [f64], gives: word, means: 'truncate(a)'}
  f32-to-f64: {takes: [f32], gives: f64, means: 'a'}
  f64-to-f32: {takes: [f64], gives: f32, means: 'a'}
