# RV32IM, for the GNU assembler and Linux with no C library.
version: 1

runtime: [nano:runtime/library.yaml, nano:runtime/buffered-io.yaml, nano:runtime/linux.yaml]
floats: riscv32-linux-floats.yaml
collector: nano:runtime/collector.yaml

build:
  - source: program.s
    package: binutils-riscv64-linux-gnu
    commands:
      - [riscv64-linux-gnu-as, -march=rv32im, -mabi=ilp32, '{dir}/program.s', -o, '{dir}/program.o']
      - [riscv64-linux-gnu-ld, -m, elf32lriscv, '{dir}/program.o', -o, '{dir}/program']

registers:
  # The arguments come late, so that they are free for the values that are bound for them.
  allocate: [t0, t1, t2, t3, t4, t5, a7, a6, a5, a4, a3, a2, a1, a0,
             s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, ra]
  # t6 serves large frames and far jumps. gp is not named, since the linker uses it.
  reserved: [zero, sp, t6]
  callee-saved: [s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11]
  arguments: [a0, a1, a2, a3, a4, a5, a6, a7]
  result: a0
  stack: sp
  link: ra
  zero: zero

operands:
  d: register
  s: register
  t: register
  i: signed 12
  n: unsigned 5
  word: signed 32
  to: label
  symbol: symbol

instructions:
  'add {d}, {s}, {t}': (set d (add s t))
  'addi {d}, {s}, {i}': (set d (add s i))
  'sub {d}, {s}, {t}': (set d (sub s t))
  'mul {d}, {s}, {t}': (set d (mul s t))
  'mulh {d}, {s}, {t}': (set d (mulh s t))
  'mulhu {d}, {s}, {t}': (set d (mulhu s t))
  'div {d}, {s}, {t}': (set d (div s t))
  'rem {d}, {s}, {t}': (set d (rem s t))
  'and {d}, {s}, {t}': (set d (and s t))
  'andi {d}, {s}, {i}': (set d (and s i))
  'or {d}, {s}, {t}': (set d (or s t))
  'ori {d}, {s}, {i}': (set d (or s i))
  'xor {d}, {s}, {t}': (set d (xor s t))
  'xori {d}, {s}, {i}': (set d (xor s i))
  'sll {d}, {s}, {t}': (set d (shl s t))
  'slli {d}, {s}, {n}': (set d (shl s n))
  'srl {d}, {s}, {t}': (set d (shr s t))
  'srli {d}, {s}, {n}': (set d (shr s n))
  'sra {d}, {s}, {t}': (set d (sar s t))
  'srai {d}, {s}, {n}': (set d (sar s n))
  'slt {d}, {s}, {t}': (set d (lt s t))
  'slti {d}, {s}, {i}': (set d (lt s i))
  'sltu {d}, {s}, {t}': (set d (ult s t))
  'sltiu {d}, {s}, {i}': (set d (ult s i))
  'mv {d}, {s}': (set d s)
  'li {d}, {word}': {means: (set d word), size: 2}

  'lw {d}, {i}({s})': (set d (load (add s i)))
  'lbu {d}, {i}({s})': (set d (load-byte (add s i)))
  'sw {t}, {i}({s})': (store (add s i) t)
  'sb {t}, {i}({s})': (store-byte (add s i) t)

  # The linker makes one instruction of each of these if the symbol is near gp.
  'la {d}, {symbol}': {means: (set d symbol), size: 2}
  'lw {d}, {symbol}': {means: (set d (load symbol)), size: 2}
  'sw {t}, {symbol}, t6': {means: (seq (store symbol t) (set t6 0)), size: 2}

  # A branch reaches 4 KiB, and j 1 MiB.
  'beq {s}, {t}, {to}': {means: (if (eq s t) (goto to)), opposite: bne, reach: 1000}
  'bne {s}, {t}, {to}': {means: (if (ne s t) (goto to)), opposite: beq, reach: 1000}
  'blt {s}, {t}, {to}': {means: (if (lt s t) (goto to)), opposite: bge, reach: 1000}
  'bge {s}, {t}, {to}': {means: (if (ge s t) (goto to)), opposite: blt, reach: 1000}
  'bltu {s}, {t}, {to}': {means: (if (ult s t) (goto to)), opposite: bgeu, reach: 1000}
  'bgeu {s}, {t}, {to}': {means: (if (uge s t) (goto to)), opposite: bltu, reach: 1000}
  'j {to}': {means: (goto to), size: 2, reach: 260000, far: 'jump {to}, t6'}
  'jump {symbol}, t6': {means: (goto symbol), size: 2}
  'call {symbol}': {means: (call symbol), size: 2}
  'ret': (return ra)

# A tile applies only if each integer fits its operand, so the immediate forms need no guards.
# A check has no tiles here: it is covered as a branch to its fault on the opposite test.
tiles:
  - {name: zero, match: (const 0), cost: 0, is: zero}
  - {name: frame, match: (frame), cost: 0, is: sp}
  - {name: small-constant, match: (const k), when: 'fitsSigned(k, 12)', cost: 1, emit: 'li {dst}, {k}'}
  - {name: constant, match: (const k), emit: 'li {dst}, {k}'}
  - {name: address, match: (address x), emit: 'la {dst}, {x}'}

  # Arithmetic. The machine gives -2³¹ for -2³¹ / -1, and a remainder of 0.
  - {name: add, match: (add a b), emit: 'add {dst}, {a}, {b}'}
  - {name: add-immediate, match: (add a (const k)), emit: 'addi {dst}, {a}, {k}'}
  - {name: add-to-immediate, match: (add (const k) a), emit: 'addi {dst}, {a}, {k}'}
  - {name: sub, match: (sub a b), emit: 'sub {dst}, {a}, {b}'}
  - {name: sub-immediate, match: (sub a (const k)), emit: 'addi {dst}, {a}, {-k}'}
  - {name: mul, match: (mul a b), emit: 'mul {dst}, {a}, {b}'}
  - {name: mul-by-shift, match: (mul a (const k)), when: 'isPowerOfTwo(k)', emit: 'slli {dst}, {a}, {log2(k)}'}
  - {name: mulh, match: (mulh a b), emit: 'mulh {dst}, {a}, {b}'}
  - {name: mulhu, match: (mulhu a b), emit: 'mulhu {dst}, {a}, {b}'}
  - {name: div, match: (div a b), emit: 'div {dst}, {a}, {b}'}
  - {name: rem, match: (rem a b), emit: 'rem {dst}, {a}, {b}'}

  # Bits.
  - {name: and, match: (and a b), emit: 'and {dst}, {a}, {b}'}
  - {name: and-immediate, match: (and a (const k)), emit: 'andi {dst}, {a}, {k}'}
  - {name: or, match: (or a b), emit: 'or {dst}, {a}, {b}'}
  - {name: or-immediate, match: (or a (const k)), emit: 'ori {dst}, {a}, {k}'}
  - {name: xor, match: (xor a b), emit: 'xor {dst}, {a}, {b}'}
  - {name: xor-immediate, match: (xor a (const k)), emit: 'xori {dst}, {a}, {k}'}
  - {name: shl, match: (shl a b), emit: 'sll {dst}, {a}, {b}'}
  - {name: shl-immediate, match: (shl a (const k)), emit: 'slli {dst}, {a}, {k}'}
  - {name: shr, match: (shr a b), emit: 'srl {dst}, {a}, {b}'}
  - {name: shr-immediate, match: (shr a (const k)), emit: 'srli {dst}, {a}, {k}'}
  - {name: sar, match: (sar a b), emit: 'sra {dst}, {a}, {b}'}
  - {name: sar-immediate, match: (sar a (const k)), emit: 'srai {dst}, {a}, {k}'}

  # Memory.
  - {name: load, match: (load _ a), emit: 'lw {dst}, 0({a})'}
  - {name: load-with-offset, match: (load _ (add a (const k))), emit: 'lw {dst}, {k}({a})'}
  - {name: load-datum, match: (load _ (address x)), emit: 'lw {dst}, {x}'}
  - {name: load-byte, match: (load-byte _ a), emit: 'lbu {dst}, 0({a})'}
  - {name: load-byte-with-offset, match: (load-byte _ (add a (const k))), emit: 'lbu {dst}, {k}({a})'}
  - {name: store, match: (store _ a v), emit: 'sw {v}, 0({a})'}
  - {name: store-with-offset, match: (store _ (add a (const k)) v), emit: 'sw {v}, {k}({a})'}
  - {name: store-datum, match: (store _ (address x) v), emit: 'sw {v}, {x}, t6'}
  - {name: store-byte, match: (store-byte _ a v), emit: 'sb {v}, 0({a})'}
  - {name: store-byte-with-offset, match: (store-byte _ (add a (const k)) v), emit: 'sb {v}, {k}({a})'}

  # Comparisons as values. a <= k is a < k + 1, unless that wraps, and then it fits no immediate.
  - {name: eq, match: (eq a b), emit: ['xor {dst}, {a}, {b}', 'sltiu {dst}, {dst}, 1']}
  - {name: eq-immediate, match: (eq a (const k)), emit: ['xori {dst}, {a}, {k}', 'sltiu {dst}, {dst}, 1']}
  - {name: eq-zero, match: (eq a (const 0)), emit: 'sltiu {dst}, {a}, 1'}
  - {name: ne, match: (ne a b), emit: ['xor {dst}, {a}, {b}', 'sltu {dst}, zero, {dst}']}
  - {name: ne-immediate, match: (ne a (const k)), emit: ['xori {dst}, {a}, {k}', 'sltu {dst}, zero, {dst}']}
  - {name: ne-zero, match: (ne a (const 0)), emit: 'sltu {dst}, zero, {a}'}
  - {name: lt, match: (lt a b), emit: 'slt {dst}, {a}, {b}'}
  - {name: lt-immediate, match: (lt a (const k)), emit: 'slti {dst}, {a}, {k}'}
  - {name: le, match: (le a b), emit: ['slt {dst}, {b}, {a}', 'xori {dst}, {dst}, 1']}
  - {name: le-immediate, match: (le a (const k)), emit: 'slti {dst}, {a}, {k + 1}'}
  - {name: gt, match: (gt a b), emit: 'slt {dst}, {b}, {a}'}
  - {name: ge, match: (ge a b), emit: ['slt {dst}, {a}, {b}', 'xori {dst}, {dst}, 1']}
  - {name: ult, match: (ult a b), emit: 'sltu {dst}, {a}, {b}'}
  - {name: ult-immediate, match: (ult a (const k)), emit: 'sltiu {dst}, {a}, {k}'}
  - {name: ule, match: (ule a b), emit: ['sltu {dst}, {b}, {a}', 'xori {dst}, {dst}, 1']}
  - {name: ugt, match: (ugt a b), emit: 'sltu {dst}, {b}, {a}'}
  - {name: uge, match: (uge a b), emit: ['sltu {dst}, {a}, {b}', 'xori {dst}, {dst}, 1']}

  # Branches. The instructions go to yes or fall through, and select adds the jump to no.
  - {name: branch-eq, match: (branch (eq a b) yes _), emit: 'beq {a}, {b}, {yes}'}
  - {name: branch-ne, match: (branch (ne a b) yes _), emit: 'bne {a}, {b}, {yes}'}
  - {name: branch-lt, match: (branch (lt a b) yes _), emit: 'blt {a}, {b}, {yes}'}
  - {name: branch-le, match: (branch (le a b) yes _), emit: 'bge {b}, {a}, {yes}'}
  - {name: branch-gt, match: (branch (gt a b) yes _), emit: 'blt {b}, {a}, {yes}'}
  - {name: branch-ge, match: (branch (ge a b) yes _), emit: 'bge {a}, {b}, {yes}'}
  - {name: branch-ult, match: (branch (ult a b) yes _), emit: 'bltu {a}, {b}, {yes}'}
  - {name: branch-ule, match: (branch (ule a b) yes _), emit: 'bgeu {b}, {a}, {yes}'}
  - {name: branch-ugt, match: (branch (ugt a b) yes _), emit: 'bltu {b}, {a}, {yes}'}
  - {name: branch-uge, match: (branch (uge a b) yes _), emit: 'bgeu {a}, {b}, {yes}'}

sequences:
  copy: ['mv {dst}, {src}']
  load:
    - 'lw {dst}, {offset}(sp)'
    - ['li t6, {offset}', 'add t6, t6, sp', 'lw {dst}, 0(t6)']
  store:
    - 'sw {src}, {offset}(sp)'
    - ['li t6, {offset}', 'add t6, t6, sp', 'sw {src}, 0(t6)']
  adjust:
    - 'addi sp, sp, {offset}'
    - ['li t6, {offset}', 'add sp, sp, t6']
  jump: ['j {to}']
  call: ['call {callee}']
  tail-call: ['jump {callee}, t6']
  return: ['ret']

peepholes:
  # What is left of a copy whose two sides got one register.
  - {name: self-move, match: 'mv {r}, {r}', emit: []}
  - {name: move-back, match: ['mv {a}, {b}', 'mv {b}, {a}'], emit: 'mv {a}, {b}'}
  - {name: add-zero, match: 'addi {a}, {b}, 0', emit: 'mv {a}, {b}'}
  - {name: load-after-store, match: ['sw {a}, {k}({base})', 'lw {b}, {k}({base})'], emit: ['sw {a}, {k}({base})', 'mv {b}, {a}']}

assembly:
  start: |
    # $ riscv64-linux-gnu-as -march=rv32im -mabi=ilp32 FILE -o program.o
    # $ riscv64-linux-gnu-ld -m elf32lriscv program.o -o program
    # $ qemu-riscv32 program

    # Notes where the code from here on came from.
    .macro site line, column
      .Lsite\@ = .
      .pushsection .rodata.sites, "a"
      .word .Lsite\@, \line, \column
      .popsection
    .endm

    .equ STACK, 256 << 20
    .equ GUARD, 64 << 20
    .equ SIGNAL_STACK, 64 << 10
    .equ SIGNAL_FLAGS, 0x88000004 # SA_RESETHAND, SA_ONSTACK, SA_SIGINFO

    .lcomm linux.signal_stack, SIGNAL_STACK
    .section .rodata
    .align 2
    linux.other_stack: .word linux.signal_stack, 0, SIGNAL_STACK
    linux.on_segv: .word linux.bad_address, SIGNAL_FLAGS, 0
    linux.no_signals: .word 0, 0
    .section .rodata.sites, "a"
    .align 2
    linux.sites: .word 0, 0, 0

    .text
    .globl _start
    _start:
      # The linker would otherwise shorten this to a copy of gp itself.
      .option push
      .option norelax
      la gp, __global_pointer$
      .option pop
      la a0, linux.other_stack
      li a1, 0
      li a7, 132 # sigaltstack
      ecall
      li a0, 11 # SIGSEGV
      la a1, linux.on_segv
      li a2, 0
      li a3, 8
      li a7, 134 # rt_sigaction
      ecall
      li a0, 2 # SIG_SETMASK: the parent may have blocked it
      la a1, linux.no_signals
      li a7, 135 # rt_sigprocmask
      ecall

      # Map a stack above a guard. Failing that, the system's own stack will do.
      li a0, 0
      li a1, GUARD + STACK
      li a3, 0x4022 # MAP_NORESERVE, MAP_ANONYMOUS, MAP_PRIVATE
      li a4, -1
      li a5, 0
      li a7, 222 # mmap2
      ecall
      li t0, -4096
      bgtu a0, t0, 1f
      add t0, a0, a1
      li a1, STACK
      sub a0, t0, a1
      li a2, 3 # PROT_READ, PROT_WRITE
      li a7, 226 # mprotect
      ecall
      bnez a0, 1f
      mv sp, t0
    1:
      tail main

    # The handler of SIGSEGV.
    linux.bad_address:
      la a4, linux.sites
      lw a0, 12(a1) # the address, in the siginfo
      lw a1, 168(a2) # sp, ra and the program counter, in the ucontext
      lw a3, 164(a2)
      lw a2, 160(a2)
      tail on.bad_address
  function: |
    site {line}, {column}
    {label}:
  comment: '# {text}'
  local: '.L{name}'
  fault: |
    li a0, {line}
    li a1, {column}
    tail {handler}
  data: |
    site 0, 0
    .section .sdata, "aw"
  text: |
    .align 2
    {label}:
    .word {length}
  ascii: '.ascii "{characters}"'
  bytes: '.byte {values}'
  space: |
    .align 2
    {label}:
    .space {size}
  far-space: |
    .pushsection .bss
    .align 2
    {label}:
    .space {size}
    .popsection
  end: |
    .section .rodata.sites
    .word -1
    .section .note.GNU-stack, "", @progbits

# The kernel changes only a0. An error is negative.
system:
  sys.read:
    clobbers: [a0, a7]
    code: |
      sw a0, linux.request, a7
      li a7, 63
      j {linux.transfer}
  sys.write:
    clobbers: [a0, a7]
    code: |
      sw a0, linux.request, a7
      li a7, 64
      j {linux.transfer}
  # Makes the read or the write in a7, whose file is noted in linux.request. It tries
  # again if a signal interrupts it, and waits if a non-blocking file is not ready.
  linux.transfer:
    clobbers: [a0, a7]
    code: |
      .lcomm linux.request, 24 # a struct pollfd, and then a1, a2, a3 and a7
      1:
      ecall
      bgez a0, 4f
      addi a0, a0, 4 # EINTR
      beqz a0, 3f
      addi a0, a0, 11 - 4 # EAGAIN
      beqz a0, 2f
      li a0, -1
      ret
      2:
      la a0, linux.request
      sw a1, 8(a0)
      sw a2, 12(a0)
      sw a3, 16(a0)
      sw a7, 20(a0)
      li a1, 1 # POLLIN, for a read
      li a2, 63
      beq a7, a2, 5f
      li a1, 4 # POLLOUT
      5:
      sw a1, 4(a0)
      li a1, 1
      li a2, 0
      li a3, 0
      li a7, 414 # ppoll_time64
      ecall
      la a0, linux.request
      lw a1, 8(a0)
      lw a2, 12(a0)
      lw a3, 16(a0)
      lw a7, 20(a0)
      3:
      lw a0, linux.request
      j 1b
      4:
      ret
  # brk gives the old end if it cannot move it. The heap stays below 2³¹, so that no sum wraps.
  sys.grow:
    clobbers: [a0, a1, a2, a7]
    code: |
      mv a1, a0
      li a0, 0
      li a7, 214
      ecall
      mv a2, a0
      add a1, a1, a2
      bltz a1, 1f
      mv a0, a1
      ecall
      bne a0, a1, 1f
      mv a0, a2
      ret
      1:
      li a0, -1
      ret
  sys.exit: |
    li a7, 93
    ecall
