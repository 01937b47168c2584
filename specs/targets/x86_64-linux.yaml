# Baseline x86-64, for the GNU assembler and Linux with no C library.
#
# A word stays 32 bits wide, so the code, the data, the heap and the stack all lie in the lowest 4 GiB.
# An address is worked out from the registers' low halves, and wraps as a word does. Their high halves mean nothing.
version: 1

runtime: [nano:runtime/library.yaml, nano:runtime/buffered-io.yaml, nano:runtime/linux.yaml]
floats: x86_64-linux-floats.yaml
collector: nano:runtime/collector.yaml
traits: [branch-prediction, conditional-move, indexed-addressing, block-moves]

build:
  - host: linux/amd64
    source: program.s
    package: binutils
    commands:
      - [as, '{dir}/program.s', -o, '{dir}/program.o']
      - [ld, '{dir}/program.o', -o, '{dir}/program']
  - source: program.s
    package: binutils-x86-64-linux-gnu
    commands:
      - [x86_64-linux-gnu-as, '{dir}/program.s', -o, '{dir}/program.o']
      - [x86_64-linux-gnu-ld, '{dir}/program.o', -o, '{dir}/program']

registers:
  allocate: [eax, ecx, edx, r11d, r10d, r9d, r8d, esi, edi, ebx, ebp, r12d, r13d, r14d, r15d]
  # Each flag is a register that is 0 or 1. less stands for "the sign flag differs from the overflow flag".
  reserved: [esp, zero, carry, less, parity]
  callee-saved: [ebx, ebp, r12d, r13d, r14d, r15d]
  # Division needs eax and edx, and a shift ecx, so those hold no argument.
  arguments: [edi, esi, r8d, r9d, r10d, r11d]
  result: eax
  stack: esp
  pushed: 8
  alignment: 8

aliases:
  byte: {eax: al, ecx: cl, edx: dl, ebx: bl, ebp: bpl, esi: sil, edi: dil, esp: spl,
         r8d: r8b, r9d: r9b, r10d: r10b, r11d: r11b, r12d: r12b, r13d: r13b, r14d: r14b, r15d: r15b}
  quad: {eax: rax, ecx: rcx, edx: rdx, ebx: rbx, ebp: rbp, esi: rsi, edi: rdi, esp: rsp,
         r8d: r8, r9d: r9, r10d: r10, r11d: r11, r12d: r12, r13d: r13, r14d: r14, r15d: r15}

tables:
  # After cmpl b, a the condition cc holds if (op a b) does. mirror is for cmpl a, b.
  conditions:
    - {op: eq, cc: e, not: ne, mirror: e, holds: zero}
    - {op: ne, cc: ne, not: e, mirror: ne, holds: (eq zero 0)}
    - {op: lt, cc: l, not: ge, mirror: g, holds: less}
    - {op: ge, cc: ge, not: l, mirror: le, holds: (eq less 0)}
    - {op: le, cc: le, not: g, mirror: ge, holds: (or less zero)}
    - {op: gt, cc: g, not: le, mirror: l, holds: (eq (or less zero) 0)}
    - {op: ult, cc: b, not: ae, mirror: a, holds: carry}
    - {op: uge, cc: ae, not: b, mirror: be, holds: (eq carry 0)}
    - {op: ule, cc: be, not: a, mirror: ae, holds: (or carry zero)}
    - {op: ugt, cc: a, not: be, mirror: b, holds: (eq (or carry zero) 0)}
  equalities: [{op: eq, cc: e}, {op: ne, cc: ne}]
  arithmetic: [{op: add}, {op: sub}, {op: and}, {op: or}, {op: xor}]
  commutative: [{op: add}, {op: and}, {op: or}, {op: xor}]
  logic: [{op: and}, {op: or}, {op: xor}]
  divisions: [{op: div, result: eax}, {op: rem, result: edx}]
  shifts: [{op: shl}, {op: shr}, {op: sar}]
  scales: [{scale: 2, shift: 1}, {scale: 4, shift: 2}, {scale: 8, shift: 3}]
  sources: [{what: register, v: '{v}'}, {what: constant, v: '${v}'}]
  elements: [{scale: 4, shift: 2}, {scale: 8, shift: 3}]

operands:
  d: register
  s: register
  i: signed 32
  n: unsigned 5
  to: label
  mem: memory
  base: register
  index: register
  k: signed 32
  symbol: symbol
  # The linker refuses a symbol and an offset whose sum is negative.
  near: signed 22

modes:
  '{k}({base})': (add base k)
  '{k}({base},{index})': (add (add base index) k)
  '{k}({base},{index},2)': (add (add base (shl index 1)) k)
  '{k}({base},{index},4)': (add (add base (shl index 2)) k)
  '{k}({base},{index},8)': (add (add base (shl index 3)) k)
  '{symbol}+{near}(%rip)': (add symbol near)
  '{symbol}+{near}({base})': (add (add symbol near) base)
  '{symbol}+{near}(,{index},4)': (add (add symbol near) (shl index 2))
  '{symbol}({base},{index},4)': (add (add symbol base) (shl index 2))

instructions:
  # These leave the flags alone, so the allocator may put them between a comparison and its branch.
  'movl {s}, {d}': (set d s)
  'movl ${i}, {d}': (set d i)
  'movl {mem}, {d}': (set d (load mem))
  'movl {s}, {mem}': (store mem s)
  'movl ${i}, {mem}': (store mem i)
  'movzbl {mem}, {d}': (set d (load-byte mem))
  'movb {s}, {mem}': {means: (store-byte mem s), assembly: 'movb {s.byte}, {mem}'}
  'movb ${i}, {mem}': (store-byte mem i)
  'leal {mem}, {d}': (set d mem)
  # Four words at once. Only these, sys.fill and sys.copy use xmm15.
  'fill {s}, {k}({base})':
    means: (seq (store (add base k) s) (store (add base (add k 4)) s) (store (add base (add k 8)) s) (store (add base (add k 12)) s))
    size: 3
    assembly: "movd {s}, %xmm15\npshufd $0, %xmm15, %xmm15\nmovups %xmm15, {k}({base})"
  'fill ${i}, {k}({base})':
    means: (seq (store (add base k) i) (store (add base (add k 4)) i) (store (add base (add k 8)) i) (store (add base (add k 12)) i))
    size: 2
    assembly: |
      .pushsection .rodata.cst16, "aM", @progbits, 16
      .p2align 4
      {here}: .long {i}, {i}, {i}, {i}
      .popsection
      movaps {here}(%rip), %xmm15
      movups %xmm15, {k}({base})
  'notl {d}': (set d (xor d -1))

  '<op>l {s}, {d}': {each: arithmetic, means: (set d (<op> d s)), clobbers: &flags [zero, carry, less, parity]}
  '<op>l ${i}, {d}': {each: arithmetic, means: (set d (<op> d i)), clobbers: *flags}
  '<op>l {mem}, {d}': {each: arithmetic, means: (set d (<op> d (load mem))), clobbers: *flags}
  'addl {s}, {mem}': {means: (store mem (add (load mem) s)), clobbers: *flags}
  'addl ${i}, {mem}': {means: (store mem (add (load mem) i)), clobbers: *flags}
  'andl ${i}, {mem}': {means: (store mem (and (load mem) i)), clobbers: *flags}
  'negl {d}': {means: (set d (sub 0 d)), clobbers: *flags}
  'imull {s}, {d}': {means: (set d (mul d s)), clobbers: *flags}
  'imull {mem}, {d}': {means: (set d (mul d (load mem))), clobbers: *flags}
  'imull ${i}, {s}, {d}': {means: (set d (mul s i)), clobbers: *flags}
  '<op>l ${n}, {d}': {each: shifts, means: (set d (<op> d n)), clobbers: *flags}
  '<op>l %cl, {d}': {each: shifts, means: (set d (<op> d ecx)), clobbers: *flags}
  'addq ${i}, %rsp': {means: (set esp (add esp i)), clobbers: *flags}

  # The high word of a product, by one multiplication of 64 bits.
  'mulh {s}, {d}':
    means: (set d (mulh d s))
    clobbers: *flags
    size: 4
    assembly: "movslq {s}, {s.quad}\nmovslq {d}, {d.quad}\nimulq {s.quad}, {d.quad}\nsarq $32, {d.quad}"
  'mulhu {s}, {d}':
    means: (set d (mulhu d s))
    clobbers: *flags
    size: 4
    assembly: "movl {s}, {s}\nmovl {d}, {d}\nimulq {s.quad}, {d.quad}\nshrq $32, {d.quad}"
  'mulh ${i}, ${n}, {s}, {d}':
    means: (set d (sar (mulh s i) n))
    clobbers: *flags
    size: 3
    assembly: "movslq {s}, {d.quad}\nimulq ${i}, {d.quad}, {d.quad}\nsarq ${n+32}, {d.quad}"
  # The same with a multiplier of 2³¹ or more, for which an immediate has no room.
  'mulh_large ${i}, ${n}, {s}, {d}':
    means: (set d (sar (add (mulh s i) s) n))
    clobbers: *flags
    size: 3
    assembly: |
      .pushsection .rodata.cst8, "aM", @progbits, 8
      .p2align 3
      {here}: .long {i}, 0
      .popsection
      movslq {s}, {d.quad}
      imulq {here}(%rip), {d.quad}
      sarq ${n+32}, {d.quad}

  # idivl divides edx:eax, so cltd comes first. It traps on -2³¹ / -1, which divide steps round.
  'cltd': (set edx (sar eax 31))
  'idivl {s}':
    means: &divides (if (eq edx (sar eax 31)) (seq (set edx (rem eax s)) (set eax (div eax s))))
    clobbers: *flags
  'divide {s}':
    means: *divides
    clobbers: *flags
    size: 3
    assembly: |
      cmpl $-1, {s}
      je 1f
      idivl {s}
      2:
      .pushsection .text.unlikely
      1: negl %eax
      xorl %edx, %edx
      jmp 2b
      .popsection

  'cmpl {s}, {d}': {means: (seq (set zero (eq d s)) (set less (lt d s)) (set carry (ult d s))), clobbers: [parity]}
  'cmpl ${i}, {d}': {means: (seq (set zero (eq d i)) (set less (lt d i)) (set carry (ult d i))), clobbers: [parity]}
  'cmpl {mem}, {d}':
    {means: (seq (set zero (eq d (load mem))) (set less (lt d (load mem))) (set carry (ult d (load mem)))), clobbers: [parity]}
  'cmpl ${i}, {mem}':
    {means: (seq (set zero (eq (load mem) i)) (set less (lt (load mem) i)) (set carry (ult (load mem) i))), clobbers: [parity]}
  'testl {s}, {d}': {means: (seq (set zero (eq (and d s) 0)) (set less (lt (and d s) 0)) (set carry 0)), clobbers: [parity]}
  'testl ${i}, {d}': {means: (seq (set zero (eq (and d i) 0)) (set less (lt (and d i) 0)) (set carry 0)), clobbers: [parity]}
  'set<cc> {d}': {each: conditions, means: (set d <holds>), size: 2, assembly: "set<cc> {d.byte}\nmovzbl {d.byte}, {d}"}
  'cmov<cc> {s}, {d}': {each: conditions, means: (if <holds> (set d s))}
  'j<cc> {to}': {each: conditions, means: (if <holds> (goto to)), opposite: j<not>}

  'jmp {to}': (goto to)
  'jmp {symbol}': (goto symbol)
  'call {symbol}': (call symbol)
  'ret': (seq (set esp (add esp 8)) (return (load (sub esp 8))))

# Of equal covers the earlier tile wins, so a tile that takes more of the tree comes before one that takes less.
tiles:
  # Addresses.
  - {name: at-register, match: a, mode: '0({a})'}
  - {name: at-frame, match: (frame), mode: '0(esp)'}
  - {name: at-frame-offset, match: (add (frame) (const k)), mode: '{k}(esp)'}
  - {name: at-frame-index, match: (add (frame) (shl i (const 2))), mode: '0(esp,{i},4)'}
  - {name: at-frame-index-offset, match: (add (add (frame) (shl i (const 2))) (const k)), mode: '{k}(esp,{i},4)'}
  - {name: at-frame-offset-index, match: (add (add (frame) (const k)) (shl i (const 2))), mode: '{k}(esp,{i},4)'}
  - {name: at-datum, match: (address x), mode: '{x}+0(%rip)'}
  - {name: at-datum-offset, match: (add (address x) (const k)), mode: '{x}+{k}(%rip)'}
  - {name: at-datum-index, match: (add (address x) (shl i (const 2))), mode: '{x}+0(,{i},4)'}
  - {name: at-datum-index-offset, match: (add (add (address x) (shl i (const 2))) (const k)), mode: '{x}+{k}(,{i},4)'}
  - {name: at-datum-row-index, match: (add (add (address x) a) (shl i (const 2))), mode: '{x}({a},{i},4)'}
  - {name: at-datum-register, match: (add (address x) a), mode: '{x}+0({a})'}
  - {name: at-register-datum, match: (add a (address x)), mode: '{x}+0({a})'}
  - {name: at-datum-register-offset, match: (add (add (address x) a) (const k)), mode: '{x}+{k}({a})'}
  - {each: elements, name: at-index-<scale>-offset, match: (add (add a (shl i (const <shift>))) (const k)), mode: '{k}({a},{i},<scale>)'}
  - {each: elements, name: at-offset-index-<scale>, match: (add (add a (const k)) (shl i (const <shift>))), mode: '{k}({a},{i},<scale>)'}
  - {each: elements, name: at-product-<scale>-offset, match: (add (add a (mul i (const <scale>))) (const k)), mode: '{k}({a},{i},<scale>)'}
  - {each: scales, name: at-index-<scale>, match: (add a (shl i (const <shift>))), mode: '0({a},{i},<scale>)'}
  - {each: scales, name: at-index-<scale>-first, match: (add (shl i (const <shift>)) a), mode: '0({a},{i},<scale>)'}
  - {each: elements, name: at-product-<scale>, match: (add a (mul i (const <scale>))), mode: '0({a},{i},<scale>)'}
  - {name: at-sum-offset, match: (add (add a b) (const k)), mode: '{k}({a},{b})'}
  - {name: at-offset, match: (add a (const k)), mode: '{k}({a})'}
  - {name: at-offset-first, match: (add (const k) a), mode: '{k}({a})'}
  - {name: at-sum, match: (add a b), mode: '0({a},{b})'}

  # The frame's address is copied, since esp cannot be an index.
  - {name: frame, match: (frame), emit: 'leal 0(esp), {dst}'}
  - {name: constant, match: (const k), emit: 'movl ${k}, {dst}'}
  - {name: address, match: (address x), emit: 'leal {x}+0(%rip), {dst}'}

  # Arithmetic overwrites an operand, so that is first copied to the result. leal adds without doing so.
  - {name: negate, match: (sub (const 0) a), emit: ['COPY {dst}, {a}', 'negl {dst}']}
  - {name: not, match: (xor a (const -1)), emit: ['COPY {dst}, {a}', 'notl {dst}']}
  - {name: sum, match: m@(add _ _), memory: m, emit: 'leal {m}, {dst}'}
  - {name: sub-constant, match: (sub a (const k)), emit: 'leal {-k}({a}), {dst}'}
  - {each: arithmetic, name: <op>-load, match: (<op> a (load _ m)), memory: m, emit: ['COPY {dst}, {a}', '<op>l {m}, {dst}']}
  - {each: commutative, name: <op>-to-load, match: (<op> (load _ m) a), memory: m, emit: ['COPY {dst}, {a}', '<op>l {m}, {dst}']}
  - {each: logic, name: <op>-constant, match: (<op> a (const k)), emit: ['COPY {dst}, {a}', '<op>l ${k}, {dst}']}
  - {each: logic, name: <op>, match: (<op> a b), emit: ['COPY {dst}, {a}', '<op>l {b}, {dst}']}
  - {name: sub, match: (sub a b), emit: ['COPY {dst}, {a}', 'subl {b}, {dst}']}
  - {name: round-down, match: (shl (sar a (const n)) (const n)), emit: ['COPY {dst}, {a}', 'andl ${shl(-1, n)}, {dst}']}
  - name: bias-if-negative
    match: (add a (shr (sar a (const 31)) (const n)))
    cost: 2
    emit: ['leal {shr(-1, n)}({a}), {dst}', 'testl {a}, {a}', 'cmovge {a}, {dst}']
  - {name: double, match: (shl a (const 1)), emit: 'leal 0({a},{a}), {dst}'}
  - {each: shifts, name: <op>-constant, match: (<op> a (const k)), emit: ['COPY {dst}, {a}', '<op>l ${k}, {dst}']}
  - {each: shifts, name: <op>, match: (<op> a b), emit: ['COPY ecx, {b}', 'COPY {dst}, {a}', '<op>l %cl, {dst}']}

  # A multiplication takes three cycles.
  - {name: mul-by-shift, match: (mul a (const k)), when: 'isPowerOfTwo(k)', emit: ['COPY {dst}, {a}', 'shll ${log2(k)}, {dst}']}
  - {each: scales, name: mul-by-<scale>-and-1, match: (mul a (const k)), when: 'k == <scale> + 1', emit: 'leal 0({a},{a},<scale>), {dst}'}
  - {name: mul-constant, match: (mul a (const k)), cost: 3, emit: 'imull ${k}, {a}, {dst}'}
  - {name: mul-load, match: (mul a (load _ m)), memory: m, cost: 3, emit: ['COPY {dst}, {a}', 'imull {m}, {dst}']}
  - {name: mul-to-load, match: (mul (load _ m) a), memory: m, cost: 3, emit: ['COPY {dst}, {a}', 'imull {m}, {dst}']}
  - {name: mul, match: (mul a b), cost: 3, emit: ['COPY {dst}, {a}', 'imull {b}, {dst}']}
  - {name: mulh-constant-shifted, match: (sar (mulh a (const k)) (const n)), emit: 'mulh ${k}, ${n}, {a}, {dst}'}
  - {name: mulh-large-constant, match: (sar (add (mulh a (const k)) a) (const n)), when: 'k < 0', emit: 'mulh_large ${k}, ${n}, {a}, {dst}'}
  - {name: mulh-constant, match: (mulh a (const k)), emit: 'mulh ${k}, $0, {a}, {dst}'}
  - {name: mulh, match: (mulh a b), emit: ['COPY {dst}, {a}', 'mulh {b}, {dst}']}
  - {name: mulhu, match: (mulhu a b), emit: ['COPY {dst}, {a}', 'mulhu {b}, {dst}']}
  - each: divisions
    name: <op>-by-constant
    match: (<op> a b@(const k))
    when: 'k > 0'
    emit: ['COPY eax, {a}', 'cltd', 'idivl {b}', 'COPY {dst}, <result>']
  - {each: divisions, name: <op>, match: (<op> a b), emit: ['COPY eax, {a}', 'cltd', 'divide {b}', 'COPY {dst}, <result>']}

  # Memory.
  - {name: load, match: (load _ m), memory: m, emit: 'movl {m}, {dst}'}
  - {name: load-byte, match: (load-byte _ m), memory: m, emit: 'movzbl {m}, {dst}'}
  - {name: add-constant-in-place, match: (store _ m (add (load _ m) (const k))), memory: m, emit: 'addl ${k}, {m}'}
  - {name: add-in-place, match: (store _ m (add (load _ m) v)), memory: m, emit: 'addl {v}, {m}'}
  - {name: mask-in-place, match: (store _ m (and (load _ m) (const k))), memory: m, emit: 'andl ${k}, {m}'}
  - {name: store-constant, match: (store _ m (const k)), memory: m, emit: 'movl ${k}, {m}'}
  - {name: store, match: (store _ m v), memory: m, emit: 'movl {v}, {m}'}
  - {name: store-constant-byte, match: (store-byte _ m (const k)), memory: m, emit: 'movb ${bitAnd(k, 255)}, {m}'}
  - {name: store-byte, match: (store-byte _ m v), memory: m, emit: 'movb {v}, {m}'}

  # Comparisons as values.
  - {each: conditions, name: <op>-constant, match: (<op> a (const k)), emit: ['cmpl ${k}, {a}', 'set<cc> {dst}']}
  - {each: conditions, name: <op>, match: (<op> a b), emit: ['cmpl {b}, {a}', 'set<cc> {dst}']}

  # What convert-ifs writes for "x op y ? a : b".
  - each: conditions
    name: choose-<op>-constant
    match: (xor (and (sub (const 0) (<op> x (const k))) (xor a b)) b)
    emit: ['cmpl ${k}, {x}', 'COPY {dst}, {b}', 'cmov<cc> {a}, {dst}']
  - each: conditions
    name: choose-<op>
    match: (xor (and (sub (const 0) (<op> x y)) (xor a b)) b)
    emit: ['cmpl {y}, {x}', 'COPY {dst}, {b}', 'cmov<cc> {a}, {dst}']

  # Branches. A check has no tiles here: it is covered as a branch to its fault on the opposite test.
  - {each: equalities, name: branch-<op>-mask, match: (branch (<op> (and a (const k)) (const 0)) yes _), emit: ['testl ${k}, {a}', 'j<cc> {yes}']}
  - {each: equalities, name: branch-<op>-bits, match: (branch (<op> (and a b) (const 0)) yes _), emit: ['testl {b}, {a}', 'j<cc> {yes}']}
  - {each: conditions, name: branch-<op>-zero, match: (branch (<op> a (const 0)) yes _), emit: ['testl {a}, {a}', 'j<cc> {yes}']}
  - {each: conditions, name: branch-load-<op>-constant, match: (branch (<op> (load _ m) (const k)) yes _), memory: m, emit: ['cmpl ${k}, {m}', 'j<cc> {yes}']}
  - {each: conditions, name: branch-<op>-constant, match: (branch (<op> a (const k)) yes _), emit: ['cmpl ${k}, {a}', 'j<cc> {yes}']}
  - {each: conditions, name: branch-<op>-load, match: (branch (<op> a (load _ m)) yes _), memory: m, emit: ['cmpl {m}, {a}', 'j<cc> {yes}']}
  - {each: conditions, name: branch-load-<op>, match: (branch (<op> (load _ m) b) yes _), memory: m, emit: ['cmpl {m}, {b}', 'j<mirror> {yes}']}
  - {each: conditions, name: branch-<op>, match: (branch (<op> a b) yes _), emit: ['cmpl {b}, {a}', 'j<cc> {yes}']}

sequences:
  copy: ['movl {src}, {dst}']
  load: ['movl {offset}(esp), {dst}']
  store: ['movl {src}, {offset}(esp)']
  adjust: ['addq ${offset}, %rsp']
  jump: ['jmp {to}']
  call: ['call {callee}']
  tail-call: ['jmp {callee}']
  return: ['ret']

peepholes:
  # What is left of a copy whose two sides got one register.
  - {name: self-move, match: 'movl {r}, {r}', emit: []}
  - {name: move-back, match: ['movl {a}, {b}', 'movl {b}, {a}'], emit: 'movl {a}, {b}'}
  - {name: load-after-store, match: ['movl {a}, {k}({base})', 'movl {k}({base}), {b}'], emit: ['movl {a}, {k}({base})', 'movl {a}, {b}']}
  # What unroll-loops makes of a loop that fills an array.
  - each: sources
    name: fill-with-<what>
    match: ['movl <v>, {a}({p})', 'movl <v>, {b}({p})', 'movl <v>, {c}({p})', 'movl <v>, {d}({p})']
    when: 'b == a + 4 && c == a + 8 && d == a + 12'
    emit: 'fill <v>, {a}({p})'
  # addl is shorter than leal. Only a tile of its own gives such a leal, so the flags are free.
  - {name: add-constant-to-itself, match: 'leal {k}({r}), {r}', emit: 'addl ${k}, {r}'}
  - {name: add-to-left, match: 'leal 0({a},{b}), {a}', emit: 'addl {b}, {a}'}
  - {name: add-to-right, match: 'leal 0({a},{b}), {b}', emit: 'addl {a}, {b}'}
  - {each: conditions, name: move-unless-<op>, match: ['j<cc> {over}', 'movl {a}, {b}'], until: over, emit: 'cmov<not> {a}, {b}'}

assembly:
  start: |
    # $ as FILE -o program.o
    # $ ld program.o -o program
    # $ ./program

    # Notes where the code from here on came from.
    .macro site line, column
      .Lsite\@ = .
      .pushsection .rodata.sites, "a"
      .long .Lsite\@, \line, \column
      .popsection
    .endm

    # Nothing is mapped between the heap, which ends below 2 GiB, and the stack.
    .equ STACK_TOP, 0xd0000000
    .equ STACK, 256 << 20
    .equ SIGNAL_STACK, 64 << 10
    .equ SIGNAL_FLAGS, 0x8c000004 # SA_RESETHAND, SA_ONSTACK, SA_RESTORER, SA_SIGINFO

    .local linux.signal_stack
    .comm linux.signal_stack, SIGNAL_STACK, 16
    .section .rodata
    .p2align 3
    linux.other_stack: .quad linux.signal_stack, 0, SIGNAL_STACK
    linux.on_segv: .quad linux.bad_address, SIGNAL_FLAGS, linux.after_signal, 0
    linux.no_signals: .quad 0
    linux.no_stack: .ascii "runtime error: out of memory\n"
    .equ NO_STACK_LENGTH, . - linux.no_stack
    .section .rodata.sites, "a"
    .p2align 2
    linux.sites: .long 0, 0, 0

    .text
    .globl _start
    _start:
      movl $linux.other_stack, %edi
      xorl %esi, %esi
      movl $131, %eax # sigaltstack
      syscall
      movl $11, %edi # SIGSEGV
      movl $linux.on_segv, %esi
      xorl %edx, %edx
      movl $8, %r10d
      movl $13, %eax # rt_sigaction
      syscall
      movl $2, %edi # SIG_SETMASK: the parent may have blocked it
      movl $linux.no_signals, %esi
      movl $14, %eax # rt_sigprocmask
      syscall

      # The system's own stack is out of a word's reach. Map one, and halve it while that fails.
      movl $2 * STACK, %esi
    1:
      shrl %esi
      cmpl $SIGNAL_STACK, %esi
      jb 2f
      movl $STACK_TOP, %edi
      subl %esi, %edi
      movl $3, %edx # PROT_READ, PROT_WRITE
      movl $0x104022, %r10d # MAP_FIXED_NOREPLACE, MAP_NORESERVE, MAP_ANONYMOUS, MAP_PRIVATE
      movq $-1, %r8
      xorl %r9d, %r9d
      movl $9, %eax # mmap
      syscall
      cmpq %rdi, %rax
      jne 1b
      movl $STACK_TOP - 4096, %esp
      call main
    2:
      movl $2, %edi
      movl $linux.no_stack, %esi
      movl $NO_STACK_LENGTH, %edx
      movl $1, %eax # write
      syscall
      movl $120, %edi
      movl $60, %eax # exit
      syscall

    # The handler of SIGSEGV. There is no link register, so that argument is 0.
    linux.bad_address:
      movl 16(%rsi), %edi # the address, in the siginfo
      movl 160(%rdx), %esi # the stack pointer and the program counter, in the ucontext
      movl 168(%rdx), %r8d
      xorl %r9d, %r9d
      movl $linux.sites, %r10d
      jmp on.bad_address
    linux.after_signal:
      movl $15, %eax # rt_sigreturn
      syscall
  source: |
    .file 1 "{name}"
    .file 2 "<library>"
  line: '.loc 1 {line} {column}'
  no-line: '.loc 2 1'
  function: |
    .p2align 4
    site {line}, {column}
    .type {label}, @function
    {label}:
    .cfi_startproc
  function-end: |
    .cfi_endproc
    .size {label}, . - {label}
  stack-depth: '.cfi_def_cfa_offset 8 + {bytes}'
  loop: '.p2align 4'
  register: '%{name}'
  comment: '# {text}'
  local: '.L{name}'
  # The handler never returns, but a call shows a debugger where it came from.
  fault: |
    movl ${line}, %edi
    movl ${column}, %esi
    call {handler}
  data: |
    site 0, 0
    .data
  text: |
    .p2align 2
    {label}:
    .long {length}
  ascii: '.ascii "{characters}"'
  bytes: '.byte {values}'
  space: |
    .local {label}
    .comm {label}, {size}, 8
  end: |
    .section .rodata.sites
    .long -1
    .section .note.GNU-stack, "", @progbits

# The kernel takes whole registers, and changes rax, rcx and r11. An error is negative.
system:
  sys.read:
    clobbers: &transfer [eax, ecx, edx, esi, edi, r8d, r9d, r11d]
    code: |
      xorl %r9d, %r9d
      jmp {linux.transfer}
  sys.write:
    clobbers: *transfer
    code: |
      movl $1, %r9d
      jmp {linux.transfer}
  # Makes the read or the write whose number is in r9d. It tries again if a signal
  # interrupts it, and waits if a non-blocking file is not ready.
  linux.transfer:
    clobbers: *transfer
    code: |
      movl %esi, %esi
      movl %r8d, %edx
      movl %r9d, %eax
      syscall
      cmpl $-4, %eax # EINTR
      je {linux.transfer}
      cmpl $-11, %eax # EAGAIN
      je 1f
      ret
      1:
      pushq %rsi
      pushq %rdi # a struct pollfd
      leal 1(%r9,%r9,2), %eax # POLLIN or POLLOUT
      movl %eax, 4(%rsp)
      movq %rsp, %rdi
      movl $1, %esi
      movl $-1, %edx
      movl $7, %eax # poll
      syscall
      popq %rdi
      movl %edi, %edi
      popq %rsi
      jmp {linux.transfer}
  # The heap starts at the first page after the data. brk would start anywhere in the next GiB.
  # It stays below 2³¹, so that no sum wraps.
  sys.grow:
    clobbers: [eax, ecx, edx, esi, edi, r8d, r9d, r10d, r11d]
    code: |
      .local linux.heap_size
      .comm linux.heap_size, 4, 4
      movl $_end + 4095, %eax
      andl $-4096, %eax
      addl linux.heap_size(%rip), %eax
      movl %edi, %edi
      pushq %rax # the old end
      pushq %rdi
      leaq 4095(%rax,%rdi), %rsi
      cmpq $0x7fffffff, %rsi
      ja 2f
      leal 4095(%rax), %edi
      andl $-4096, %edi
      andl $-4096, %esi
      subl %edi, %esi # the bytes of the new pages
      je 1f
      movl $3, %edx # PROT_READ, PROT_WRITE
      movl $0x100022, %r10d # MAP_FIXED_NOREPLACE, MAP_ANONYMOUS, MAP_PRIVATE
      movq $-1, %r8
      xorl %r9d, %r9d
      movl $9, %eax # mmap
      syscall
      cmpq %rdi, %rax
      jne 2f
      1:
      popq %rdi
      addl %edi, linux.heap_size(%rip)
      popq %rax
      ret
      2:
      addq $16, %rsp
      movl $-1, %eax
      ret
  # rep stosl is slow to start, and then faster than any loop of SSE2.
  sys.fill:
    clobbers: [eax, ecx, edi, r8d]
    code: |
      movl %edi, %edi
      cmpl $2048, %r8d
      jae 2f
      movd %esi, %xmm15
      pshufd $0, %xmm15, %xmm15
      1:
      .irp at, 0, 16, 32, 48
      movups %xmm15, \at(%rdi)
      .endr
      addq $64, %rdi
      subl $64, %r8d
      jne 1b
      ret
      2:
      movl %esi, %eax
      movl %r8d, %ecx
      shrl $2, %ecx
      rep stosl
      ret
  sys.copy:
    clobbers: [eax, esi, edi, r8d]
    code: |
      1:
      .irp at, 0, 16, 32, 48
      movups \at(%esi), %xmm15
      movups %xmm15, \at(%edi)
      .endr
      addl $64, %esi
      addl $64, %edi
      subl $64, %r8d
      jne 1b
      ret
  sys.exit: |
    movl $60, %eax
    syscall
