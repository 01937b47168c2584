# The floating-point unit of MIPS32, as SPIM and MARS take it. This is laid over spim.yaml for a program that has a float.
version: 1

classes:
  # A double takes a pair of registers, so the allocator deals in pairs. Each goes by the name of
  # its even register, which holds a single or the low word of a double.
  float:
    holds: [f32, f64]
    allocate: [$f4, $f6, $f2, $f0, $f10, $f8, $f18, $f16, $f14, $f12, $f20, $f22, $f24, $f26, $f28, $f30]
    reserved: [$fcc] # the flag that a comparison sets
    callee-saved: [$f20, $f22, $f24, $f26, $f28, $f30]
    arguments: [$f12, $f14, $f16, $f18, $f8, $f10]
    result: $f0
    sequences:
      copy: ['mov.d {dst}, {src}']
      load:
        - 'l.d {dst}, {offset}($sp)'
        - ['li $v1, {offset}', 'addu $v1, $v1, $sp', 'l.d {dst}, 0($v1)']
      store:
        - 's.d {src}, {offset}($sp)'
        - ['li $v1, {offset}', 'addu $v1, $v1, $sp', 's.d {src}, 0($v1)']

aliases:
  high: {$f0: $f1, $f2: $f3, $f4: $f5, $f6: $f7, $f8: $f9, $f10: $f11, $f12: $f13, $f14: $f15,
         $f16: $f17, $f18: $f19, $f20: $f21, $f22: $f23, $f24: $f25, $f26: $f27, $f28: $f29, $f30: $f31}

operands:
  fd: float
  fs: float
  ft: float
  first: signed 15 # the offset of a double's first word, with room to add 4

instructions:
  'add.s {fd}, {fs}, {ft}': (set fd (add-f32 fs ft))
  'sub.s {fd}, {fs}, {ft}': (set fd (sub-f32 fs ft))
  'mul.s {fd}, {fs}, {ft}': (set fd (mul-f32 fs ft))
  'div.s {fd}, {fs}, {ft}': (set fd (div-f32 fs ft))
  'neg.s {fd}, {fs}': (set fd (neg-f32 fs))
  'abs.s {fd}, {fs}': (set fd (abs-f32 fs))
  'sqrt.s {fd}, {fs}': (set fd (sqrt-f32 fs))
  'add.d {fd}, {fs}, {ft}': (set fd (add-f64 fs ft))
  'sub.d {fd}, {fs}, {ft}': (set fd (sub-f64 fs ft))
  'mul.d {fd}, {fs}, {ft}': (set fd (mul-f64 fs ft))
  'div.d {fd}, {fs}, {ft}': (set fd (div-f64 fs ft))
  'neg.d {fd}, {fs}': (set fd (neg-f64 fs))
  'abs.d {fd}, {fs}': (set fd (abs-f64 fs))
  'sqrt.d {fd}, {fs}': (set fd (sqrt-f64 fs))
  'mov.d {fd}, {fs}': (set fd fs)

  # A conversion has its integer in a float register. mtc1 and mfc1 move the bits there and back.
  'mtc1 {s}, {fd}': (set fd s)
  'mfc1 {d}, {fs}': (set d fs)
  'mtc1.d {s}, {t}, {fd}': {means: (set fd (pair s t)), size: 2, assembly: "mtc1 {t}, {fd}\nmtc1 {s}, {fd.high}"}
  'cvt.s.w {fd}, {fs}': (set fd (int-to-f32 fs))
  'cvt.d.w {fd}, {fs}': (set fd (int-to-f64 fs))
  'cvt.d.s {fd}, {fs}': (set fd (f32-to-f64 fs))
  'cvt.s.d {fd}, {fs}': (set fd (f64-to-f32 fs))
  'trunc.w.s {fd}, {fs}': (set fd (f32-to-int fs))
  'trunc.w.d {fd}, {fs}': (set fd (f64-to-int fs))

  'lwc1 {fd}, {i}({s})': (set fd (load-f32 (add s i)))
  'swc1 {ft}, {i}({s})': (store-f32 (add s i) ft)
  # A double moves a word at a time, since it may not be at a multiple of 8.
  'l.d {fd}, {first}({s})':
    {means: (set fd (load-f64 (add s first))), size: 2, assembly: "lwc1 {fd}, {first}({s})\nlwc1 {fd.high}, {first+4}({s})"}
  's.d {ft}, {first}({s})':
    {means: (store-f64 (add s first) ft), size: 2, assembly: "swc1 {ft}, {first}({s})\nswc1 {ft.high}, {first+4}({s})"}

  'c.eq.s {fs}, {ft}': (set $fcc (eq-f32 fs ft))
  'c.eq.d {fs}, {ft}': (set $fcc (eq-f64 fs ft))
  # MARS lacks c.olt and c.ole, and in SPIM c.lt and c.le raise an exception on NaN.
  # So these first rule NaN out, by its being unequal to itself.
  'c.olt.s {fs}, {ft}':
    means: (set $fcc (lt-f32 fs ft))
    size: 5
    assembly: "c.eq.s {fs}, {fs}\nbc1f {here}\nc.eq.s {ft}, {ft}\nbc1f {here}\nc.lt.s {fs}, {ft}\n{here}:"
  'c.ole.s {fs}, {ft}':
    means: (set $fcc (le-f32 fs ft))
    size: 5
    assembly: "c.eq.s {fs}, {fs}\nbc1f {here}\nc.eq.s {ft}, {ft}\nbc1f {here}\nc.le.s {fs}, {ft}\n{here}:"
  'c.olt.d {fs}, {ft}':
    means: (set $fcc (lt-f64 fs ft))
    size: 5
    assembly: "c.eq.d {fs}, {fs}\nbc1f {here}\nc.eq.d {ft}, {ft}\nbc1f {here}\nc.lt.d {fs}, {ft}\n{here}:"
  'c.ole.d {fs}, {ft}':
    means: (set $fcc (le-f64 fs ft))
    size: 5
    assembly: "c.eq.d {fs}, {fs}\nbc1f {here}\nc.eq.d {ft}, {ft}\nbc1f {here}\nc.le.d {fs}, {ft}\n{here}:"
  'bc1t {to}': {means: (if (ne $fcc 0) (goto to)), opposite: bc1f, reach: 8000}
  'bc1f {to}': {means: (if (eq $fcc 0) (goto to)), opposite: bc1t, reach: 8000}
  'movt {d}, {s}': {means: (if (ne $fcc 0) (set d s)), assembly: 'movt {d}, {s}, 0'}
  'movf {d}, {s}': {means: (if (eq $fcc 0) (set d s)), assembly: 'movf {d}, {s}, 0'}
  'movt.d {fd}, {fs}': {means: (if (ne $fcc 0) (set fd fs)), assembly: 'movt.d {fd}, {fs}, 0'}
  'movf.d {fd}, {fs}': {means: (if (eq $fcc 0) (set fd fs)), assembly: 'movf.d {fd}, {fs}, 0'}

tiles:
  # A constant comes by way of its bits.
  - {name: zero-f32, match: (const-f32 0.0), emit: 'mtc1 $zero, {dst}'}
  - {name: zero-f64, match: (const-f64 0.0), emit: 'mtc1.d $zero, $zero, {dst}'}
  - {name: constant-f32, match: (const-f32 x), fresh: bits, emit: ['li {bits}, {bitsF32(x)}', 'mtc1 {bits}, {dst}']}
  - name: round-constant-f64
    match: (const-f64 x)
    when: 'lowWord(x) == 0'
    fresh: high
    emit: ['li {high}, {highWord(x)}', 'mtc1.d {high}, $zero, {dst}']
  - name: constant-f64
    match: (const-f64 x)
    fresh: [high, low]
    emit: ['li {high}, {highWord(x)}', 'li {low}, {lowWord(x)}', 'mtc1.d {high}, {low}, {dst}']

  # Arithmetic.
  - {name: add-f32, match: (add-f32 a b), emit: 'add.s {dst}, {a}, {b}'}
  - {name: sub-f32, match: (sub-f32 a b), emit: 'sub.s {dst}, {a}, {b}'}
  - {name: mul-f32, match: (mul-f32 a b), emit: 'mul.s {dst}, {a}, {b}'}
  - {name: div-f32, match: (div-f32 a b), emit: 'div.s {dst}, {a}, {b}'}
  - {name: neg-f32, match: (neg-f32 a), emit: 'neg.s {dst}, {a}'}
  - {name: abs-f32, match: (abs-f32 a), emit: 'abs.s {dst}, {a}'}
  - {name: sqrt-f32, match: (sqrt-f32 a), emit: 'sqrt.s {dst}, {a}'}
  - {name: add-f64, match: (add-f64 a b), emit: 'add.d {dst}, {a}, {b}'}
  - {name: sub-f64, match: (sub-f64 a b), emit: 'sub.d {dst}, {a}, {b}'}
  - {name: mul-f64, match: (mul-f64 a b), emit: 'mul.d {dst}, {a}, {b}'}
  - {name: div-f64, match: (div-f64 a b), emit: 'div.d {dst}, {a}, {b}'}
  - {name: neg-f64, match: (neg-f64 a), emit: 'neg.d {dst}, {a}'}
  - {name: abs-f64, match: (abs-f64 a), emit: 'abs.d {dst}, {a}'}
  - {name: sqrt-f64, match: (sqrt-f64 a), emit: 'sqrt.d {dst}, {a}'}

  # Conversions.
  - {name: int-to-f32, match: (int-to-f32 a), emit: ['mtc1 {a}, {dst}', 'cvt.s.w {dst}, {dst}']}
  - {name: int-to-f64, match: (int-to-f64 a), emit: ['mtc1 {a}, {dst}', 'cvt.d.w {dst}, {dst}']}
  - {name: f32-to-f64, match: (f32-to-f64 a), emit: 'cvt.d.s {dst}, {a}'}
  - {name: f64-to-f32, match: (f64-to-f32 a), emit: 'cvt.s.d {dst}, {a}'}
  # For NaN or a float that does not fit, SPIM's trunc gives -2³¹, which is right, but MARS's gives 2³¹ - 1.
  # Only there do the integers for a and -a fail to add up to zero.
  - name: f32-to-int
    match: (f32-to-int a)
    fresh: [bits, sum, least]
    emit: ['trunc.w.s {bits}, {a}', 'mfc1 {dst}, {bits}', 'neg.s {bits}, {a}', 'trunc.w.s {bits}, {bits}', 'mfc1 {sum}, {bits}',
           'addu {sum}, {sum}, {dst}', 'li {least}, -2147483648', 'movn {dst}, {least}, {sum}']
  - name: f64-to-int
    match: (f64-to-int a)
    fresh: [bits, sum, least]
    emit: ['trunc.w.d {bits}, {a}', 'mfc1 {dst}, {bits}', 'neg.d {bits}, {a}', 'trunc.w.d {bits}, {bits}', 'mfc1 {sum}, {bits}',
           'addu {sum}, {sum}, {dst}', 'li {least}, -2147483648', 'movn {dst}, {least}, {sum}']

  # Memory.
  - {name: load-f32, match: (load-f32 _ a), emit: 'lwc1 {dst}, 0({a})'}
  - {name: load-f32-with-offset, match: (load-f32 _ (add a (const k))), emit: 'lwc1 {dst}, {k}({a})'}
  - {name: store-f32, match: (store-f32 _ a v), emit: 'swc1 {v}, 0({a})'}
  - {name: store-f32-with-offset, match: (store-f32 _ (add a (const k)) v), emit: 'swc1 {v}, {k}({a})'}
  - {name: load-f64, match: (load-f64 _ a), emit: 'l.d {dst}, 0({a})'}
  - {name: load-f64-with-offset, match: (load-f64 _ (add a (const k))), emit: 'l.d {dst}, {k}({a})'}
  - {name: store-f64, match: (store-f64 _ a v), emit: 's.d {v}, 0({a})'}
  - {name: store-f64-with-offset, match: (store-f64 _ (add a (const k)) v), emit: 's.d {v}, {k}({a})'}

  # Comparisons as values.
  - {name: eq-f32, match: (eq-f32 a b), emit: ['c.eq.s {a}, {b}', 'li {dst}, 1', 'movf {dst}, $zero']}
  - {name: ne-f32, match: (ne-f32 a b), emit: ['c.eq.s {a}, {b}', 'li {dst}, 1', 'movt {dst}, $zero']}
  - {name: lt-f32, match: (lt-f32 a b), emit: ['c.olt.s {a}, {b}', 'li {dst}, 1', 'movf {dst}, $zero']}
  - {name: le-f32, match: (le-f32 a b), emit: ['c.ole.s {a}, {b}', 'li {dst}, 1', 'movf {dst}, $zero']}
  - {name: gt-f32, match: (gt-f32 a b), emit: ['c.olt.s {b}, {a}', 'li {dst}, 1', 'movf {dst}, $zero']}
  - {name: ge-f32, match: (ge-f32 a b), emit: ['c.ole.s {b}, {a}', 'li {dst}, 1', 'movf {dst}, $zero']}
  - {name: eq-f64, match: (eq-f64 a b), emit: ['c.eq.d {a}, {b}', 'li {dst}, 1', 'movf {dst}, $zero']}
  - {name: ne-f64, match: (ne-f64 a b), emit: ['c.eq.d {a}, {b}', 'li {dst}, 1', 'movt {dst}, $zero']}
  - {name: lt-f64, match: (lt-f64 a b), emit: ['c.olt.d {a}, {b}', 'li {dst}, 1', 'movf {dst}, $zero']}
  - {name: le-f64, match: (le-f64 a b), emit: ['c.ole.d {a}, {b}', 'li {dst}, 1', 'movf {dst}, $zero']}
  - {name: gt-f64, match: (gt-f64 a b), emit: ['c.olt.d {b}, {a}', 'li {dst}, 1', 'movf {dst}, $zero']}
  - {name: ge-f64, match: (ge-f64 a b), emit: ['c.ole.d {b}, {a}', 'li {dst}, 1', 'movf {dst}, $zero']}

  # Branches.
  - {name: branch-eq-f32, match: (branch (ne (eq-f32 a b) (const 0)) yes _), emit: ['c.eq.s {a}, {b}', 'bc1t {yes}']}
  - {name: branch-ne-f32, match: (branch (ne (ne-f32 a b) (const 0)) yes _), emit: ['c.eq.s {a}, {b}', 'bc1f {yes}']}
  - {name: branch-lt-f32, match: (branch (ne (lt-f32 a b) (const 0)) yes _), emit: ['c.olt.s {a}, {b}', 'bc1t {yes}']}
  - {name: branch-le-f32, match: (branch (ne (le-f32 a b) (const 0)) yes _), emit: ['c.ole.s {a}, {b}', 'bc1t {yes}']}
  - {name: branch-gt-f32, match: (branch (ne (gt-f32 a b) (const 0)) yes _), emit: ['c.olt.s {b}, {a}', 'bc1t {yes}']}
  - {name: branch-ge-f32, match: (branch (ne (ge-f32 a b) (const 0)) yes _), emit: ['c.ole.s {b}, {a}', 'bc1t {yes}']}
  - {name: branch-eq-f64, match: (branch (ne (eq-f64 a b) (const 0)) yes _), emit: ['c.eq.d {a}, {b}', 'bc1t {yes}']}
  - {name: branch-ne-f64, match: (branch (ne (ne-f64 a b) (const 0)) yes _), emit: ['c.eq.d {a}, {b}', 'bc1f {yes}']}
  - {name: branch-lt-f64, match: (branch (ne (lt-f64 a b) (const 0)) yes _), emit: ['c.olt.d {a}, {b}', 'bc1t {yes}']}
  - {name: branch-le-f64, match: (branch (ne (le-f64 a b) (const 0)) yes _), emit: ['c.ole.d {a}, {b}', 'bc1t {yes}']}
  - {name: branch-gt-f64, match: (branch (ne (gt-f64 a b) (const 0)) yes _), emit: ['c.olt.d {b}, {a}', 'bc1t {yes}']}
  - {name: branch-ge-f64, match: (branch (ne (ge-f64 a b) (const 0)) yes _), emit: ['c.ole.d {b}, {a}', 'bc1t {yes}']}
  # With a NaN, "not a < b" is true and a >= b is false. So these keep the comparison, and turn the branch round.
  - {name: branch-not-eq-f32, match: (branch (eq (eq-f32 a b) (const 0)) yes _), emit: ['c.eq.s {a}, {b}', 'bc1f {yes}']}
  - {name: branch-not-ne-f32, match: (branch (eq (ne-f32 a b) (const 0)) yes _), emit: ['c.eq.s {a}, {b}', 'bc1t {yes}']}
  - {name: branch-not-lt-f32, match: (branch (eq (lt-f32 a b) (const 0)) yes _), emit: ['c.olt.s {a}, {b}', 'bc1f {yes}']}
  - {name: branch-not-le-f32, match: (branch (eq (le-f32 a b) (const 0)) yes _), emit: ['c.ole.s {a}, {b}', 'bc1f {yes}']}
  - {name: branch-not-gt-f32, match: (branch (eq (gt-f32 a b) (const 0)) yes _), emit: ['c.olt.s {b}, {a}', 'bc1f {yes}']}
  - {name: branch-not-ge-f32, match: (branch (eq (ge-f32 a b) (const 0)) yes _), emit: ['c.ole.s {b}, {a}', 'bc1f {yes}']}
  - {name: branch-not-eq-f64, match: (branch (eq (eq-f64 a b) (const 0)) yes _), emit: ['c.eq.d {a}, {b}', 'bc1f {yes}']}
  - {name: branch-not-ne-f64, match: (branch (eq (ne-f64 a b) (const 0)) yes _), emit: ['c.eq.d {a}, {b}', 'bc1t {yes}']}
  - {name: branch-not-lt-f64, match: (branch (eq (lt-f64 a b) (const 0)) yes _), emit: ['c.olt.d {a}, {b}', 'bc1f {yes}']}
  - {name: branch-not-le-f64, match: (branch (eq (le-f64 a b) (const 0)) yes _), emit: ['c.ole.d {a}, {b}', 'bc1f {yes}']}
  - {name: branch-not-gt-f64, match: (branch (eq (gt-f64 a b) (const 0)) yes _), emit: ['c.olt.d {b}, {a}', 'bc1f {yes}']}
  - {name: branch-not-ge-f64, match: (branch (eq (ge-f64 a b) (const 0)) yes _), emit: ['c.ole.d {b}, {a}', 'bc1f {yes}']}

peepholes:
  - {name: self-move-float, match: 'mov.d {r}, {r}', emit: []}
  - {name: move-float-back, match: ['mov.d {a}, {b}', 'mov.d {b}, {a}'], emit: 'mov.d {a}, {b}'}
  - name: load-float-after-store
    match: ['s.d {a}, {k}({base})', 'l.d {b}, {k}({base})']
    emit: ['s.d {a}, {k}({base})', 'mov.d {b}, {a}']
  # A branch over a copy is a conditional move.
  - {name: move-if-flag, match: ['bc1f {over}', 'move {a}, {b}'], until: over, emit: 'movt {a}, {b}'}
  - {name: move-unless-flag, match: ['bc1t {over}', 'move {a}, {b}'], until: over, emit: 'movf {a}, {b}'}
  - {name: move-float-if-flag, match: ['bc1f {over}', 'mov.d {a}, {b}'], until: over, emit: 'movt.d {a}, {b}'}
  - {name: move-float-unless-flag, match: ['bc1t {over}', 'mov.d {a}, {b}'], until: over, emit: 'movf.d {a}, {b}'}
