# The extensions F and D of RISC-V. This is laid over riscv32-linux.yaml for a program that has a float.
version: 1

classes:
  float:
    holds: [f32, f64]
    allocate: [ft0, ft1, ft2, ft3, ft4, ft5, ft6, ft7, ft8, ft9, ft10, ft11, fa7, fa6, fa5, fa4, fa3, fa2, fa1, fa0,
               fs0, fs1, fs2, fs3, fs4, fs5, fs6, fs7, fs8, fs9, fs10, fs11]
    callee-saved: [fs0, fs1, fs2, fs3, fs4, fs5, fs6, fs7, fs8, fs9, fs10, fs11]
    arguments: [fa0, fa1, fa2, fa3, fa4, fa5, fa6, fa7]
    result: fa0
    sequences:
      copy: ['fmv.d {dst}, {src}']
      load:
        - 'fld {dst}, {offset}(sp)'
        - ['li t6, {offset}', 'add t6, t6, sp', 'fld {dst}, 0(t6)']
      store:
        - 'fsd {src}, {offset}(sp)'
        - ['li t6, {offset}', 'add t6, t6, sp', 'fsd {src}, 0(t6)']

assembly:
  # So the commands that build a program are the same with floats and without.
  options: '.attribute arch, "rv32imfd"'

operands:
  fd: float
  fs: float
  ft: float
  low: signed 32

instructions:
  'fadd.s {fd}, {fs}, {ft}': (set fd (add-f32 fs ft))
  'fsub.s {fd}, {fs}, {ft}': (set fd (sub-f32 fs ft))
  'fmul.s {fd}, {fs}, {ft}': (set fd (mul-f32 fs ft))
  'fdiv.s {fd}, {fs}, {ft}': (set fd (div-f32 fs ft))
  'fneg.s {fd}, {fs}': (set fd (neg-f32 fs))
  'fabs.s {fd}, {fs}': (set fd (abs-f32 fs))
  'fsqrt.s {fd}, {fs}': (set fd (sqrt-f32 fs))
  'fadd.d {fd}, {fs}, {ft}': (set fd (add-f64 fs ft))
  'fsub.d {fd}, {fs}, {ft}': (set fd (sub-f64 fs ft))
  'fmul.d {fd}, {fs}, {ft}': (set fd (mul-f64 fs ft))
  'fdiv.d {fd}, {fs}, {ft}': (set fd (div-f64 fs ft))
  'fneg.d {fd}, {fs}': (set fd (neg-f64 fs))
  'fabs.d {fd}, {fs}': (set fd (abs-f64 fs))
  'fsqrt.d {fd}, {fs}': (set fd (sqrt-f64 fs))
  'fmv.d {fd}, {fs}': (set fd fs)
  'feq.s {d}, {fs}, {ft}': (set d (eq-f32 fs ft))
  'flt.s {d}, {fs}, {ft}': (set d (lt-f32 fs ft))
  'fle.s {d}, {fs}, {ft}': (set d (le-f32 fs ft))
  'feq.d {d}, {fs}, {ft}': (set d (eq-f64 fs ft))
  'flt.d {d}, {fs}, {ft}': (set d (lt-f64 fs ft))
  'fle.d {d}, {fs}, {ft}': (set d (le-f64 fs ft))

  'fmv.w.x {fd}, {s}': (set fd s)
  'fcvt.s.w {fd}, {s}': (set fd (int-to-f32 s))
  'fcvt.d.w {fd}, {s}': (set fd (int-to-f64 s))
  'fcvt.d.s {fd}, {fs}': (set fd (f32-to-f64 fs))
  'fcvt.s.d {fd}, {fs}': (set fd (f64-to-f32 fs))
  # For NaN or a float that does not fit, fcvt gives 2³¹ - 1 or -2³¹, and sets bit 4 of the flags.
  # Adding that bit to the odd one of those gives -2³¹.
  'to_int.s {d}, {fs}':
    means: (seq (set d (f32-to-int fs)) (set t6 0))
    size: 6
    assembly: |
      fsflags zero
      fcvt.w.s {d}, {fs}, rtz
      frflags t6
      srli t6, t6, 4
      and t6, t6, {d}
      add {d}, {d}, t6
  'to_int.d {d}, {fs}':
    means: (seq (set d (f64-to-int fs)) (set t6 0))
    size: 6
    assembly: |
      fsflags zero
      fcvt.w.d {d}, {fs}, rtz
      frflags t6
      srli t6, t6, 4
      and t6, t6, {d}
      add {d}, {d}, t6

  'flw {fd}, {i}({s})': (set fd (load-f32 (add s i)))
  'fld {fd}, {i}({s})': (set fd (load-f64 (add s i)))
  'fsw {ft}, {i}({s})': (store-f32 (add s i) ft)
  'fsd {ft}, {i}({s})': (store-f64 (add s i) ft)
  # RV32 cannot move two words into a double but through memory.
  'li.d {fd}, {word}, {low}':
    means: (seq (set fd (pair word low)) (set t6 0))
    size: 2
    assembly: |
      .pushsection .rodata
      .align 3
      {here}: .word {low}, {word}
      .popsection
      fld {fd}, {here}, t6

tiles:
  - {name: zero-f32, match: (const-f32 0.0), emit: 'fmv.w.x {dst}, zero'}
  - {name: zero-f64, match: (const-f64 0.0), emit: 'fcvt.d.w {dst}, zero'}
  - {name: constant-f32, match: (const-f32 x), fresh: bits, emit: ['li {bits}, {bitsF32(x)}', 'fmv.w.x {dst}, {bits}']}
  - {name: constant-f64, match: (const-f64 x), emit: 'li.d {dst}, {highWord(x)}, {lowWord(x)}'}

  # Arithmetic.
  - {name: add-f32, match: (add-f32 a b), emit: 'fadd.s {dst}, {a}, {b}'}
  - {name: sub-f32, match: (sub-f32 a b), emit: 'fsub.s {dst}, {a}, {b}'}
  - {name: mul-f32, match: (mul-f32 a b), emit: 'fmul.s {dst}, {a}, {b}'}
  - {name: div-f32, match: (div-f32 a b), emit: 'fdiv.s {dst}, {a}, {b}'}
  - {name: neg-f32, match: (neg-f32 a), emit: 'fneg.s {dst}, {a}'}
  - {name: abs-f32, match: (abs-f32 a), emit: 'fabs.s {dst}, {a}'}
  - {name: sqrt-f32, match: (sqrt-f32 a), emit: 'fsqrt.s {dst}, {a}'}
  - {name: add-f64, match: (add-f64 a b), emit: 'fadd.d {dst}, {a}, {b}'}
  - {name: sub-f64, match: (sub-f64 a b), emit: 'fsub.d {dst}, {a}, {b}'}
  - {name: mul-f64, match: (mul-f64 a b), emit: 'fmul.d {dst}, {a}, {b}'}
  - {name: div-f64, match: (div-f64 a b), emit: 'fdiv.d {dst}, {a}, {b}'}
  - {name: neg-f64, match: (neg-f64 a), emit: 'fneg.d {dst}, {a}'}
  - {name: abs-f64, match: (abs-f64 a), emit: 'fabs.d {dst}, {a}'}
  - {name: sqrt-f64, match: (sqrt-f64 a), emit: 'fsqrt.d {dst}, {a}'}

  # Conversions.
  - {name: int-to-f32, match: (int-to-f32 a), emit: 'fcvt.s.w {dst}, {a}'}
  - {name: int-to-f64, match: (int-to-f64 a), emit: 'fcvt.d.w {dst}, {a}'}
  - {name: f32-to-int, match: (f32-to-int a), emit: 'to_int.s {dst}, {a}'}
  - {name: f64-to-int, match: (f64-to-int a), emit: 'to_int.d {dst}, {a}'}
  - {name: f32-to-f64, match: (f32-to-f64 a), emit: 'fcvt.d.s {dst}, {a}'}
  - {name: f64-to-f32, match: (f64-to-f32 a), emit: 'fcvt.s.d {dst}, {a}'}

  # Memory.
  - {name: load-f32, match: (load-f32 _ a), emit: 'flw {dst}, 0({a})'}
  - {name: load-f32-with-offset, match: (load-f32 _ (add a (const k))), emit: 'flw {dst}, {k}({a})'}
  - {name: store-f32, match: (store-f32 _ a v), emit: 'fsw {v}, 0({a})'}
  - {name: store-f32-with-offset, match: (store-f32 _ (add a (const k)) v), emit: 'fsw {v}, {k}({a})'}
  - {name: load-f64, match: (load-f64 _ a), emit: 'fld {dst}, 0({a})'}
  - {name: load-f64-with-offset, match: (load-f64 _ (add a (const k))), emit: 'fld {dst}, {k}({a})'}
  - {name: store-f64, match: (store-f64 _ a v), emit: 'fsd {v}, 0({a})'}
  - {name: store-f64-with-offset, match: (store-f64 _ (add a (const k)) v), emit: 'fsd {v}, {k}({a})'}

  # A comparison gives a word, and the branches for words take that as it is or the other way round.
  - {name: eq-f32, match: (eq-f32 a b), emit: 'feq.s {dst}, {a}, {b}'}
  - {name: lt-f32, match: (lt-f32 a b), emit: 'flt.s {dst}, {a}, {b}'}
  - {name: le-f32, match: (le-f32 a b), emit: 'fle.s {dst}, {a}, {b}'}
  - {name: gt-f32, match: (gt-f32 a b), emit: 'flt.s {dst}, {b}, {a}'}
  - {name: ge-f32, match: (ge-f32 a b), emit: 'fle.s {dst}, {b}, {a}'}
  - {name: ne-f32, match: (ne-f32 a b), emit: ['feq.s {dst}, {a}, {b}', 'xori {dst}, {dst}, 1']}
  - {name: eq-f64, match: (eq-f64 a b), emit: 'feq.d {dst}, {a}, {b}'}
  - {name: lt-f64, match: (lt-f64 a b), emit: 'flt.d {dst}, {a}, {b}'}
  - {name: le-f64, match: (le-f64 a b), emit: 'fle.d {dst}, {a}, {b}'}
  - {name: gt-f64, match: (gt-f64 a b), emit: 'flt.d {dst}, {b}, {a}'}
  - {name: ge-f64, match: (ge-f64 a b), emit: 'fle.d {dst}, {b}, {a}'}
  - {name: ne-f64, match: (ne-f64 a b), emit: ['feq.d {dst}, {a}, {b}', 'xori {dst}, {dst}, 1']}

peepholes:
  - {name: self-move-float, match: 'fmv.d {r}, {r}', emit: []}
  - {name: move-float-back, match: ['fmv.d {a}, {b}', 'fmv.d {b}, {a}'], emit: 'fmv.d {a}, {b}'}
  - name: load-float-after-store
    match: ['fsd {a}, {k}({base})', 'fld {b}, {k}({base})']
    emit: ['fsd {a}, {k}({base})', 'fmv.d {b}, {a}']
