# The floating-point unit of MIPS32r2. This is laid over mips-linux.yaml for a program that has a float.
version: 1
extends: spim-floats.yaml

classes:
  float:
    holds: [f32, f64]
    allocate: [$f4, $f6, $f2, $f0, $f10, $f8, $f18, $f16, $f14, $f12, $f20, $f22, $f24, $f26, $f28, $f30]
    reserved: [$fcc] # the flag that a comparison sets
    callee-saved: [$f20, $f22, $f24, $f26, $f28, $f30]
    arguments: [$f12, $f14, $f16, $f18, $f8, $f10]
    result: $f0
    sequences:
      copy: ['mov.d {dst}, {src}']
      load: ['l.d {dst}, {offset}($sp)', 'load_far.d {dst}, {offset}']
      store: ['s.d {src}, {offset}($sp)', 'store_far.d {src}, {offset}']

assembly:
  # This asks the kernel for 32-bit registers in pairs.
  options: |
    .module fp=32
    .module oddspreg

remove: ['trunc.w.s {fd}, {fs}', 'trunc.w.d {fd}, {fs}']

instructions:
  'c.olt.s {fs}, {ft}': (set $fcc (lt-f32 fs ft))
  'c.ole.s {fs}, {ft}': (set $fcc (le-f32 fs ft))
  'c.olt.d {fs}, {ft}': (set $fcc (lt-f64 fs ft))
  'c.ole.d {fs}, {ft}': (set $fcc (le-f64 fs ft))
  'bc1t {to}': {means: (if (ne $fcc 0) (goto to)), opposite: bc1f, likely: bc1tl, reach: 32000}
  'bc1f {to}': {means: (if (eq $fcc 0) (goto to)), opposite: bc1t, likely: bc1fl, reach: 32000}
  'bc1tl {to}': {means: (if (ne $fcc 0) (goto to)), opposite: bc1f, reach: 32000}
  'bc1fl {to}': {means: (if (eq $fcc 0) (goto to)), opposite: bc1t, reach: 32000}
  'movt {d}, {s}': {means: (if (ne $fcc 0) (set d s)), assembly: 'movt {d}, {s}, $fcc0'}
  'movf {d}, {s}': {means: (if (eq $fcc 0) (set d s)), assembly: 'movf {d}, {s}, $fcc0'}
  'movt.d {fd}, {fs}': {means: (if (ne $fcc 0) (set fd fs)), assembly: 'movt.d {fd}, {fs}, $fcc0'}
  'movf.d {fd}, {fs}': {means: (if (eq $fcc 0) (set fd fs)), assembly: 'movf.d {fd}, {fs}, $fcc0'}

  # For NaN or a float that does not fit, trunc gives 2³¹ - 1 and sets bit 16 of the status register.
  # Adding that bit gives -2³¹. t and ft are scratch.
  'to_int.s {d}, {fs}, {t}, {ft}':
    means: (seq (set d (f32-to-int fs)) (set t 0) (set ft 0))
    size: 5
    assembly: |
      trunc.w.s {ft}, {fs}
      cfc1 {t}, $31
      mfc1 {d}, {ft}
      ext {t}, {t}, 16, 1
      addu {d}, {d}, {t}
  'to_int.d {d}, {fs}, {t}, {ft}':
    means: (seq (set d (f64-to-int fs)) (set t 0) (set ft 0))
    size: 5
    assembly: |
      trunc.w.d {ft}, {fs}
      cfc1 {t}, $31
      mfc1 {d}, {ft}
      ext {t}, {t}, 16, 1
      addu {d}, {d}, {t}

  'load_far.d {fd}, {word}':
    means: (set fd (load-f64 (add $sp word)))
    size: 10
    assembly: "access_far lwc1, {fd}, {word}\naccess_far lwc1, {fd.high}, {word+4}"
  'store_far.d {ft}, {word}':
    means: (store-f64 (add $sp word) ft)
    size: 10
    assembly: "access_far swc1, {ft}, {word}\naccess_far swc1, {ft.high}, {word+4}"

tiles:
  - name: round-constant-f32
    match: (const-f32 x)
    when: 'bitAnd(bitsF32(x), 65535) == 0'
    fresh: bits
    emit: ['lui {bits}, {shr(bitsF32(x), 16)}', 'mtc1 {bits}, {dst}']
  - name: constant-f32
    match: (const-f32 x)
    fresh: bits
    emit: ['lui {bits}, {shr(bitsF32(x), 16)}', 'ori {bits}, {bits}, {bitAnd(bitsF32(x), 65535)}', 'mtc1 {bits}, {dst}']
  - name: round-constant-f64
    match: (const-f64 x)
    when: 'lowWord(x) == 0 && bitAnd(highWord(x), 65535) == 0'
    fresh: high
    emit: ['lui {high}, {shr(highWord(x), 16)}', 'mtc1.d {high}, $zero, {dst}']
  - name: constant-f64
    match: (const-f64 x)
    fresh: [high, low]
    emit:
      - 'lui {high}, {shr(highWord(x), 16)}'
      - 'ori {high}, {high}, {bitAnd(highWord(x), 65535)}'
      - 'lui {low}, {shr(lowWord(x), 16)}'
      - 'ori {low}, {low}, {bitAnd(lowWord(x), 65535)}'
      - 'mtc1.d {high}, {low}, {dst}'
  - {name: f32-to-int, match: (f32-to-int a), fresh: [status, bits], emit: 'to_int.s {dst}, {a}, {status}, {bits}'}
  - {name: f64-to-int, match: (f64-to-int a), fresh: [status, bits], emit: 'to_int.d {dst}, {a}, {status}, {bits}'}
