# SSE2, which every x86-64 has. This is laid over x86_64-linux.yaml for a program that has a float.
version: 1

classes:
  float:
    holds: [f32, f64]
    # xmm15 is left to the instruction fill, sys.fill and sys.copy.
    allocate: [xmm8, xmm9, xmm10, xmm11, xmm12, xmm13, xmm14, xmm7, xmm6, xmm5, xmm4, xmm3, xmm2, xmm1, xmm0]
    arguments: [xmm0, xmm1, xmm2, xmm3, xmm4, xmm5, xmm6, xmm7]
    result: xmm0
    sequences:
      copy: ['movaps {src}, {dst}']
      load: ['movsd {offset}(esp), {dst}']
      store: ['movsd {src}, {offset}(esp)']

tables:
  # sign and rest are the masks of the sign bit and of all the others.
  widths:
    - {w: f32, s: ss, sign: 0x80000000, rest: 0x7fffffff}
    - {w: f64, s: sd, sign: 0x8000000000000000, rest: 0x7fffffffffffffff}
  arithmetic:
    - {op: add-f32, w: f32, is: addss}
    - {op: sub-f32, w: f32, is: subss}
    - {op: mul-f32, w: f32, is: mulss}
    - {op: div-f32, w: f32, is: divss}
    - {op: add-f64, w: f64, is: addsd}
    - {op: sub-f64, w: f64, is: subsd}
    - {op: mul-f64, w: f64, is: mulsd}
    - {op: div-f64, w: f64, is: divsd}
  commutative:
    - {op: add-f32, w: f32, is: addss}
    - {op: mul-f32, w: f32, is: mulss}
    - {op: add-f64, w: f64, is: addsd}
    - {op: mul-f64, w: f64, is: mulsd}
  # A NaN sets zero, carry and parity. So only "above" and "above or equal" are false for it, and a < b is asked as b > a.
  comparisons:
    - {op: gt-f32, compare: 'ucomiss {b}, {a}', cc: a, not: be}
    - {op: ge-f32, compare: 'ucomiss {b}, {a}', cc: ae, not: b}
    - {op: lt-f32, compare: 'ucomiss {a}, {b}', cc: a, not: be}
    - {op: le-f32, compare: 'ucomiss {a}, {b}', cc: ae, not: b}
    - {op: eq-f32, compare: 'ucomiss {b}, {a}', cc: _equal, not: _unequal}
    - {op: ne-f32, compare: 'ucomiss {b}, {a}', cc: _unequal, not: _equal}
    - {op: gt-f64, compare: 'ucomisd {b}, {a}', cc: a, not: be}
    - {op: ge-f64, compare: 'ucomisd {b}, {a}', cc: ae, not: b}
    - {op: lt-f64, compare: 'ucomisd {a}, {b}', cc: a, not: be}
    - {op: le-f64, compare: 'ucomisd {a}, {b}', cc: ae, not: b}
    - {op: eq-f64, compare: 'ucomisd {b}, {a}', cc: _equal, not: _unequal}
    - {op: ne-f64, compare: 'ucomisd {b}, {a}', cc: _unequal, not: _equal}

operands:
  fd: float
  fs: float
  low: signed 32

instructions:
  'movaps {fs}, {fd}': (set fd fs)
  'mov<s> {mem}, {fd}': {each: widths, means: (set fd (load-<w> mem))}
  'mov<s> {fs}, {mem}': {each: widths, means: (store-<w> mem fs)}
  'clear {fd}': {means: (set fd 0), assembly: 'xorps {fd}, {fd}'}
  # A constant is loaded from a section in which the linker keeps one of each.
  'constant ${i}, {fd}':
    means: (set fd i)
    assembly: |
      .pushsection .rodata.cst4, "aM", @progbits, 4
      .p2align 2
      {here}: .long {i}
      .popsection
      movss {here}(%rip), {fd}
  'constant ${i}, ${low}, {fd}':
    means: (set fd (pair i low))
    assembly: |
      .pushsection .rodata.cst8, "aM", @progbits, 8
      .p2align 3
      {here}: .long {low}, {i}
      .popsection
      movsd {here}(%rip), {fd}

  '<is> {fs}, {fd}': {each: arithmetic, means: (set fd (<op> fd fs))}
  '<is> {mem}, {fd}': {each: arithmetic, means: (set fd (<op> fd (load-<w> mem)))}
  'sqrt<s> {fd}': {each: widths, means: (set fd (sqrt-<w> fd)), assembly: 'sqrt<s> {fd}, {fd}'}
  'neg<s> {fd}':
    each: widths
    means: (set fd (neg-<w> fd))
    assembly: |
      .pushsection .rodata.cst16, "aM", @progbits, 16
      .p2align 4
      {here}: .quad <sign>, 0
      .popsection
      xorps {here}(%rip), {fd}
  'abs<s> {fd}':
    each: widths
    means: (set fd (abs-<w> fd))
    assembly: |
      .pushsection .rodata.cst16, "aM", @progbits, 16
      .p2align 4
      {here}: .quad <rest>, 0
      .popsection
      andps {here}(%rip), {fd}

  # A conversion keeps the rest of its register, and so would wait for whatever set that last.
  'cvtsi2<s> {s}, {fd}': {each: widths, means: (set fd (int-to-<w> s)), size: 2, assembly: "xorps {fd}, {fd}\ncvtsi2<s> {s}, {fd}"}
  'cvtss2sd {fd}': {means: (set fd (f32-to-f64 fd)), assembly: 'cvtss2sd {fd}, {fd}'}
  'cvtsd2ss {fd}': {means: (set fd (f64-to-f32 fd)), assembly: 'cvtsd2ss {fd}, {fd}'}
  # For NaN or a float that does not fit, the machine gives -2³¹.
  'cvtt<s>2si {fs}, {d}': {each: widths, means: (set d (<w>-to-int fs))}

  'ucomi<s> {fs}, {fd}':
    each: widths
    means: >-
      (seq (set parity (or (ne-<w> fd fd) (ne-<w> fs fs))) (set zero (or parity (eq-<w> fd fs)))
           (set carry (or parity (lt-<w> fd fs))) (set less 0))
  # Equality takes two flags.
  'j_equal {to}': {means: (if (and zero (eq parity 0)) (goto to)), opposite: j_unequal, size: 2, assembly: "jp 1f\nje {to}\n1:"}
  'j_unequal {to}': {means: (if (or (eq zero 0) parity) (goto to)), opposite: j_equal, size: 2, assembly: "jne {to}\njp {to}"}
  'set_equal {d}':
    {means: (set d (and zero (eq parity 0))), size: 3, assembly: "movl $0, {d}\njp 1f\nsete {d.byte}\n1:"}
  'set_unequal {d}':
    {means: (set d (or (eq zero 0) parity)), size: 3, assembly: "movl $1, {d}\njp 1f\nsetne {d.byte}\n1:"}

tiles:
  - {each: widths, name: zero-<w>, match: (const-<w> 0.0), emit: 'clear {dst}'}
  - {name: constant-f32, match: (const-f32 x), emit: 'constant ${bitsF32(x)}, {dst}'}
  - {name: constant-f64, match: (const-f64 x), emit: 'constant ${highWord(x)}, ${lowWord(x)}, {dst}'}

  - {each: arithmetic, name: <op>-load, match: (<op> a (load-<w> _ m)), memory: m, emit: ['COPY {dst}, {a}', '<is> {m}, {dst}']}
  - {each: commutative, name: <op>-to-load, match: (<op> (load-<w> _ m) a), memory: m, emit: ['COPY {dst}, {a}', '<is> {m}, {dst}']}
  - {each: arithmetic, name: <op>, match: (<op> a b), emit: ['COPY {dst}, {a}', '<is> {b}, {dst}']}
  - {each: widths, name: neg-<w>, match: (neg-<w> a), emit: ['COPY {dst}, {a}', 'neg<s> {dst}']}
  - {each: widths, name: abs-<w>, match: (abs-<w> a), emit: ['COPY {dst}, {a}', 'abs<s> {dst}']}
  - {each: widths, name: sqrt-<w>, match: (sqrt-<w> a), emit: ['COPY {dst}, {a}', 'sqrt<s> {dst}']}

  - {each: widths, name: int-to-<w>, match: (int-to-<w> a), emit: 'cvtsi2<s> {a}, {dst}'}
  - {each: widths, name: <w>-to-int, match: (<w>-to-int a), emit: 'cvtt<s>2si {a}, {dst}'}
  - {name: f32-to-f64, match: (f32-to-f64 a), emit: ['COPY {dst}, {a}', 'cvtss2sd {dst}']}
  - {name: f64-to-f32, match: (f64-to-f32 a), emit: ['COPY {dst}, {a}', 'cvtsd2ss {dst}']}

  - {each: widths, name: load-<w>, match: (load-<w> _ m), memory: m, emit: 'mov<s> {m}, {dst}'}
  - {each: widths, name: store-<w>, match: (store-<w> _ m v), memory: m, emit: 'mov<s> {v}, {m}'}

  - {each: comparisons, name: <op>, match: (<op> a b), emit: ['<compare>', 'set<cc> {dst}']}
  - {each: comparisons, name: branch-<op>, match: (branch (ne (<op> a b) (const 0)) yes _), emit: ['<compare>', 'j<cc> {yes}']}
  - {each: comparisons, name: branch-not-<op>, match: (branch (eq (<op> a b) (const 0)) yes _), emit: ['<compare>', 'j<not> {yes}']}

peepholes:
  - {name: self-move-float, match: 'movaps {r}, {r}', emit: []}
  - {name: move-float-back, match: ['movaps {a}, {b}', 'movaps {b}, {a}'], emit: 'movaps {a}, {b}'}
  - name: load-float-after-store
    match: ['movsd {a}, {k}({base})', 'movsd {k}({base}), {b}']
    emit: ['movsd {a}, {k}({base})', 'movaps {a}, {b}']
