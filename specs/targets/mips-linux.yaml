# MIPS32r2, little-endian, for the GNU assembler and Linux with no C library.
# Unlike SPIM it has delay slots, and the assembler is left nothing to expand or reorder.
version: 1
extends: spim.yaml

runtime: [../runtime/library.yaml, ../runtime/buffered-io.yaml, ../runtime/linux.yaml]
floats: mips-linux-floats.yaml
collector: ../runtime/collector.yaml

edit:
  - {insert: fill-delay-slots, before: emit}

build:
  - source: program.s
    package: gcc-mipsel-linux-gnu
    commands:
      - [mipsel-linux-gnu-gcc, -march=mips32r2, -mno-abicalls, -fno-pic, -nostdlib, -static, '{dir}/program.s', -o, '{dir}/program']

registers:
  # All but $k0 and $k1, which the kernel may change at any moment.
  allocate: [$at, $v1, $t9, $t8, $t7, $t6, $t5, $t4, $v0, $t3, $t2, $t1, $t0, $a3, $a2, $a1, $a0,
             $s0, $s1, $s2, $s3, $s4, $s5, $s6, $s7, $fp, $ra]
  reserved: [$zero, $sp, $lo, $hi]
  arguments: [$a0, $a1, $a2, $a3, $t0, $t1, $t2, $t3, $t4, $t5, $t6, $t7, $t8, $t9]

operands:
  # The assembler keeps a datum's place in its section, with any offset, in 16 signed bits.
  near: near 28000
  offset: unsigned 12
  width: unsigned 5

# These are macros, or are there for SPIM's div.
remove: ['li {d}, {word}', 'la {d}, {symbol}', 'lw {d}, {symbol}', 'sw {t}, {symbol}', small-constant, load-datum, store-datum,
         div-by-constant, rem-by-constant]

instructions:
  'nop': (seq)
  'li {d}, {i}': (set d i)
  'lui {d}, {u}': (set d (shl u 16))
  'nor {d}, {s}, {t}': (set d (xor (or s t) -1))
  'ext {d}, {s}, {n}, {width}': (set d (and (shr s n) (sub (shl 1 width) 1)))
  # Without $zero, the assembler takes div for a macro that checks the divisor.
  'div {s}, {t}':
    means: (seq (set $lo (div s t)) (set $hi (rem s t)))
    assembly: 'div $zero, {s}, {t}'

  # Near data.
  'addiu {d}, $gp, %gp_rel({near})': (set d near)
  'addiu {d}, $gp, %gp_rel({near}+{offset})': (set d (add near offset))
  'lw {d}, %gp_rel({near})($gp)': (set d (load near))
  'lw {d}, %gp_rel({near}+{offset})($gp)': (set d (load (add near offset)))
  'sw {t}, %gp_rel({near})($gp)': (store near t)
  'sw {t}, %gp_rel({near}+{offset})($gp)': (store (add near offset) t)

  # Other data. %lo is signed, and %hi makes up for that.
  'lui {d}, %hi({symbol})': (set d (and (add symbol 32768) -65536))
  'addiu {d}, {s}, %lo({symbol})': (set d (add s (sar (shl symbol 16) 16)))

  # Frames of over 32 KiB are too rare to keep a register for. These macros borrow $gp.
  'load_far {d}, {word}': {means: (set d (load (add $sp word))), size: 5}
  'store_far {t}, {word}': {means: (store (add $sp word) t), size: 5}
  'adjust_far {word}': {means: (set $sp (add $sp word)), size: 5}

  'beq {s}, {t}, {to}': {means: (if (eq s t) (goto to)), opposite: bne, likely: beql, reach: 32000}
  'bne {s}, {t}, {to}': {means: (if (ne s t) (goto to)), opposite: beq, likely: bnel, reach: 32000}
  'bltz {s}, {to}': {means: (if (lt s 0) (goto to)), opposite: bgez, likely: bltzl, reach: 32000}
  'bgez {s}, {to}': {means: (if (ge s 0) (goto to)), opposite: bltz, likely: bgezl, reach: 32000}
  'blez {s}, {to}': {means: (if (le s 0) (goto to)), opposite: bgtz, likely: blezl, reach: 32000}
  'bgtz {s}, {to}': {means: (if (gt s 0) (goto to)), opposite: blez, likely: bgtzl, reach: 32000}
  # These skip their slots unless they are taken.
  'beql {s}, {t}, {to}': {means: (if (eq s t) (goto to)), opposite: bne, reach: 32000}
  'bnel {s}, {t}, {to}': {means: (if (ne s t) (goto to)), opposite: beq, reach: 32000}
  'bltzl {s}, {to}': {means: (if (lt s 0) (goto to)), opposite: bgez, reach: 32000}
  'bgezl {s}, {to}': {means: (if (ge s 0) (goto to)), opposite: bltz, reach: 32000}
  'blezl {s}, {to}': {means: (if (le s 0) (goto to)), opposite: bgtz, reach: 32000}
  'bgtzl {s}, {to}': {means: (if (gt s 0) (goto to)), opposite: blez, reach: 32000}

  # A trap gets to its fault by way of the kernel: see linux.trapped.
  'teq {s}, {t}, {to}':
    {means: (if (eq s t) (goto to)), delayed: false, assembly: 'teq {s}, {t}; fault {handler}, {line}, {column}'}
  'tne {s}, {t}, {to}':
    {means: (if (ne s t) (goto to)), delayed: false, assembly: 'tne {s}, {t}; fault {handler}, {line}, {column}'}
  'tlt {s}, {t}, {to}':
    {means: (if (lt s t) (goto to)), delayed: false, assembly: 'tlt {s}, {t}; fault {handler}, {line}, {column}'}
  'tge {s}, {t}, {to}':
    {means: (if (ge s t) (goto to)), delayed: false, assembly: 'tge {s}, {t}; fault {handler}, {line}, {column}'}
  'tltu {s}, {t}, {to}':
    {means: (if (ult s t) (goto to)), delayed: false, assembly: 'tltu {s}, {t}; fault {handler}, {line}, {column}'}
  'tgeu {s}, {t}, {to}':
    {means: (if (uge s t) (goto to)), delayed: false, assembly: 'tgeu {s}, {t}; fault {handler}, {line}, {column}'}
  'teqi {s}, {i}, {to}':
    {means: (if (eq s i) (goto to)), delayed: false, assembly: 'teqi {s}, {i}; fault {handler}, {line}, {column}'}
  'tnei {s}, {i}, {to}':
    {means: (if (ne s i) (goto to)), delayed: false, assembly: 'tnei {s}, {i}; fault {handler}, {line}, {column}'}
  'tlti {s}, {i}, {to}':
    {means: (if (lt s i) (goto to)), delayed: false, assembly: 'tlti {s}, {i}; fault {handler}, {line}, {column}'}
  'tgei {s}, {i}, {to}':
    {means: (if (ge s i) (goto to)), delayed: false, assembly: 'tgei {s}, {i}; fault {handler}, {line}, {column}'}
  'tltiu {s}, {i}, {to}':
    {means: (if (ult s i) (goto to)), delayed: false, assembly: 'tltiu {s}, {i}; fault {handler}, {line}, {column}'}
  'tgeiu {s}, {i}, {to}':
    {means: (if (uge s i) (goto to)), delayed: false, assembly: 'tgeiu {s}, {i}; fault {handler}, {line}, {column}'}

tiles:
  - {name: signed-constant, match: (const k), cost: 1, emit: 'li {dst}, {k}'}
  - {name: unsigned-constant, match: (const k), cost: 1, emit: 'ori {dst}, $zero, {k}'}
  - {name: high-constant, match: (const k), when: 'k != 0 && bitAnd(k, 65535) == 0', cost: 1, emit: 'lui {dst}, {shr(k, 16)}'}
  - {name: constant, match: (const k), cost: 2, emit: ['lui {dst}, {shr(k, 16)}', 'ori {dst}, {dst}, {bitAnd(k, 65535)}']}

  # Data.
  - {name: near-address, match: (address x), emit: 'addiu {dst}, $gp, %gp_rel({x})'}
  - {name: near-address-with-offset, match: (add (address x) (const k)), emit: 'addiu {dst}, $gp, %gp_rel({x}+{k})'}
  - {name: load-near, match: (load _ (address x)), emit: 'lw {dst}, %gp_rel({x})($gp)'}
  - {name: load-near-with-offset, match: (load _ (add (address x) (const k))), emit: 'lw {dst}, %gp_rel({x}+{k})($gp)'}
  - {name: store-near, match: (store _ (address x) v), emit: 'sw {v}, %gp_rel({x})($gp)'}
  - {name: store-near-with-offset, match: (store _ (add (address x) (const k)) v), emit: 'sw {v}, %gp_rel({x}+{k})($gp)'}
  - {name: address, match: (address x), cost: 2, emit: ['lui {dst}, %hi({x})', 'addiu {dst}, {dst}, %lo({x})']}

  # The machine gives -2³¹ for -2³¹ / -1, and a remainder of 0.
  - {name: div, match: (div a b), cost: 2, emit: ['div {a}, {b}', 'mflo {dst}']}
  - {name: rem, match: (rem a b), cost: 2, emit: ['div {a}, {b}', 'mfhi {dst}']}

  - {name: not, match: (xor a (const -1)), cost: 1, emit: 'nor {dst}, {a}, $zero'}
  - {name: wide-mask, match: (and a (const k)), when: 'k > 65535 && isPowerOfTwo(k + 1)', cost: 1, emit: 'ext {dst}, {a}, 0, {log2(k + 1)}'}
  - name: bit-field
    match: (and (shr a (const n)) (const k))
    when: 'k > 0 && isPowerOfTwo(k + 1) && n + log2(k + 1) <= 32'
    cost: 1
    emit: 'ext {dst}, {a}, {n}, {log2(k + 1)}'

  # A check traps on the opposite test. Unsigned, k + 1 wraps at -1.
  - {name: check-eq, match: (check (eq a b) fault), cost: 1, emit: 'tne {a}, {b}, {fault}'}
  - {name: check-ne, match: (check (ne a b) fault), cost: 1, emit: 'teq {a}, {b}, {fault}'}
  - {name: check-lt, match: (check (lt a b) fault), cost: 1, emit: 'tge {a}, {b}, {fault}'}
  - {name: check-le, match: (check (le a b) fault), cost: 1, emit: 'tlt {b}, {a}, {fault}'}
  - {name: check-gt, match: (check (gt a b) fault), cost: 1, emit: 'tge {b}, {a}, {fault}'}
  - {name: check-ge, match: (check (ge a b) fault), cost: 1, emit: 'tlt {a}, {b}, {fault}'}
  - {name: check-ult, match: (check (ult a b) fault), cost: 1, emit: 'tgeu {a}, {b}, {fault}'}
  - {name: check-ule, match: (check (ule a b) fault), cost: 1, emit: 'tltu {b}, {a}, {fault}'}
  - {name: check-ugt, match: (check (ugt a b) fault), cost: 1, emit: 'tgeu {b}, {a}, {fault}'}
  - {name: check-uge, match: (check (uge a b) fault), cost: 1, emit: 'tltu {a}, {b}, {fault}'}
  - {name: check-eq-immediate, match: (check (eq a (const k)) fault), cost: 1, emit: 'tnei {a}, {k}, {fault}'}
  - {name: check-ne-immediate, match: (check (ne a (const k)) fault), cost: 1, emit: 'teqi {a}, {k}, {fault}'}
  - {name: check-lt-immediate, match: (check (lt a (const k)) fault), cost: 1, emit: 'tgei {a}, {k}, {fault}'}
  - {name: check-le-immediate, match: (check (le a (const k)) fault), cost: 1, emit: 'tgei {a}, {k + 1}, {fault}'}
  - {name: check-gt-immediate, match: (check (gt a (const k)) fault), cost: 1, emit: 'tlti {a}, {k + 1}, {fault}'}
  - {name: check-ge-immediate, match: (check (ge a (const k)) fault), cost: 1, emit: 'tlti {a}, {k}, {fault}'}
  - {name: check-ult-immediate, match: (check (ult a (const k)) fault), cost: 1, emit: 'tgeiu {a}, {k}, {fault}'}
  - {name: check-ule-immediate, match: (check (ule a (const k)) fault), when: 'k != -1', cost: 1, emit: 'tgeiu {a}, {k + 1}, {fault}'}
  - {name: check-ugt-immediate, match: (check (ugt a (const k)) fault), when: 'k != -1', cost: 1, emit: 'tltiu {a}, {k + 1}, {fault}'}
  - {name: check-uge-immediate, match: (check (uge a (const k)) fault), cost: 1, emit: 'tltiu {a}, {k}, {fault}'}
  - {name: check-constant-index, match: (check (ult (const k) a) fault), when: 'k != -1', cost: 1, emit: 'tltiu {a}, {k + 1}, {fault}'}

sequences:
  load: ['lw {dst}, {offset}($sp)', 'load_far {dst}, {offset}']
  store: ['sw {src}, {offset}($sp)', 'store_far {src}, {offset}']
  adjust: ['addiu $sp, $sp, {offset}', 'adjust_far {offset}']
  delay: ['nop']

peepholes:
  # One division gives both the quotient and the remainder.
  - name: quotient-then-remainder
    match: ['div {a}, {b}', 'mflo {q}', 'div {a}, {b}', 'mfhi {r}']
    when: 'q != a && q != b'
    emit: ['div {a}, {b}', 'mflo {q}', 'mfhi {r}']
  - name: remainder-then-quotient
    match: ['div {a}, {b}', 'mfhi {r}', 'div {a}, {b}', 'mflo {q}']
    when: 'r != a && r != b'
    emit: ['div {a}, {b}', 'mfhi {r}', 'mflo {q}']

assembly:
  start: |
    # $ mipsel-linux-gnu-gcc -march=mips32r2 -mno-abicalls -fno-pic -nostdlib -static FILE -o program
    # $ qemu-mipsel program

    .set noreorder
    .set noat

    # Notes where the trap just before it should go.
    .macro fault handler, line, column
      .Ltrap\@ = . - 4
      .pushsection .rodata.traps, "a"
      .word .Ltrap\@, \handler, \line, \column
      .popsection
    .endm

    # Notes where the code from here on came from.
    .macro site line, column
      .Lsite\@ = .
      .pushsection .rodata.sites, "a"
      .word .Lsite\@, \line, \column
      .popsection
    .endm

    .macro access_far instruction, register, offset
      lui $gp, %hi(\offset)
      addu $gp, $gp, $sp
      \instruction \register, %lo(\offset)($gp)
      la $gp, _gp
    .endm
    .macro load_far register, offset
      access_far lw, \register, \offset
    .endm
    .macro store_far register, offset
      access_far sw, \register, \offset
    .endm
    .macro adjust_far offset
      li $gp, \offset
      addu $sp, $sp, $gp
      la $gp, _gp
    .endm

    # Stores or loads the registers that the kernel may change, but for $v0.
    .macro volatile instruction
      .Lat = 0
      .irp register, $at, $v1, $a3, $t0, $t1, $t2, $t3, $t4, $t5, $t6, $t7, $t8, $t9
        \instruction \register, %gp_rel(linux.saved + .Lat)($gp)
        .Lat = .Lat + 4
      .endr
    .endm

    .equ STACK, 256 << 20
    .equ GUARD, 64 << 20
    .equ SIGNAL_STACK, 64 << 10
    .equ SIGNAL_FLAGS, 0x88000008 # SA_RESETHAND, SA_ONSTACK, SA_SIGINFO

    .lcomm linux.signal_stack, SIGNAL_STACK
    .section .sdata, "aw"
    .align 2
    linux.saved: .space 52
    linux.break: .word 0
    .section .rodata
    .align 2
    linux.other_stack: .word linux.signal_stack, SIGNAL_STACK, 0
    linux.on_trap: .word SIGNAL_FLAGS, linux.trapped, 0, 0, 0, 0
    linux.on_segv: .word SIGNAL_FLAGS, linux.bad_address
    linux.no_signals: .word 0, 0, 0, 0
    .section .rodata.traps, "a"
    .align 2
    linux.traps:
    .section .rodata.sites, "a"
    .align 2
    linux.sites: .word 0, 0, 0

    .text
    .globl __start
    __start:
      la $gp, _gp
      addiu $sp, $sp, -32
      la $a0, linux.other_stack
      li $a1, 0
      li $v0, 4206 # sigaltstack
      syscall
      li $a0, 5 # SIGTRAP
      la $a1, linux.on_trap
      li $a2, 0
      li $a3, 16
      li $v0, 4194 # rt_sigaction
      syscall
      li $a0, 11 # SIGSEGV
      la $a1, linux.on_segv
      li $a3, 16
      li $v0, 4194 # rt_sigaction
      syscall
      li $a0, 3 # SIG_SETMASK: the parent may have blocked them
      la $a1, linux.no_signals
      li $a3, 16
      li $v0, 4195 # rt_sigprocmask
      syscall
      li $a0, 0
      li $v0, 4045 # brk
      syscall
      sw $v0, %gp_rel(linux.break)($gp)

      # Map a stack above a guard. Failing that, the system's own stack will do.
      li $a1, GUARD + STACK
      li $a3, 0xc02 # MAP_ANONYMOUS, MAP_NORESERVE, MAP_PRIVATE
      li $v0, -1
      sw $v0, 16($sp)
      sw $zero, 20($sp)
      li $v0, 4210 # mmap2
      syscall
      bnez $a3, 1f
      li $a0, GUARD
      addu $a0, $a0, $v0
      li $a1, STACK
      li $a2, 3 # PROT_READ, PROT_WRITE
      li $v0, 4125 # mprotect
      syscall
      bnez $a3, 1f
      addiu $a0, $a0, -32
      addu $sp, $a0, $a1
    1:
      j main
      nop

    # The handler of SIGTRAP. It looks the trap up, and goes on to the check's own handler.
    # For a trap in a delay slot, the kernel gives the address of the branch before it.
    linux.trapped:
      lw $t0, 32($a2) # the program counter, in the ucontext
      la $t1, linux.traps
    1:
      lw $t2, 0($t1)
      sltu $t3, $t2, $t0
      bnez $t3, 1b
      addiu $t1, $t1, 16
      subu $t2, $t2, $t0
      tgeiu $t2, 8 # no check of ours: die of the signal
      lw $t2, -12($t1)
      lw $a0, -8($t1)
      jr $t2
      lw $a1, -4($t1)

    # The handler of SIGSEGV.
    linux.bad_address:
      la $gp, _gp
      la $t0, linux.sites
      lw $a0, 12($a1) # the address, in the siginfo
      lw $a1, 272($a2) # $sp, $ra and the program counter, in the ucontext
      lw $a3, 288($a2)
      j on.bad_address
      lw $a2, 32($a2)

    # Makes system call $v0, and gives -1 for an error. System calls are rare, so it keeps
    # every other register: a loop that may have to flush then loses none to that.
    linux.call:
      volatile sw
      syscall
      li $at, -1
      movn $v0, $at, $a3
      volatile lw
      jr $ra
      nop
  function: |
    site {line}, {column}
    {label}:
  local: '.L{name}'
  fault: |
    li $a0, {line}
    li $a1, {column}
    j {handler}
    nop
  data: |
    site 0, 0
    .section .sdata, "aw"
  far-space: |
    .pushsection .bss
    .align 2
    {label}:
    .space {size}
    .popsection
  end: |
    .section .rodata.traps
    .word -1
    .section .rodata.sites
    .word -1
    .section .note.GNU-stack, "", @progbits

system:
  sys.read:
    clobbers: [$v0]
    code: |
      j {linux.transfer}
      li $v0, 4003
  sys.write:
    clobbers: [$v0]
    code: |
      j {linux.transfer}
      li $v0, 4004
  # Makes the read or the write in $v0, and gives -1 for an error. It tries again if a signal
  # interrupts it, and waits if a non-blocking file is not ready. It keeps registers as linux.call does.
  linux.transfer:
    clobbers: [$v0]
    code: |
      .lcomm linux.request, 20 # a struct pollfd, the call's number, $a1 and $a2
      volatile sw
      lui $at, %hi(linux.request + 8)
      sw $v0, %lo(linux.request + 8)($at)
      1:
      syscall
      beqz $a3, 3f
      li $t1, 4 # EINTR
      beq $v0, $t1, 2f
      li $t1, 11 # EAGAIN
      bne $v0, $t1, 3f
      li $v0, -1
      move $t0, $a0
      la $a0, linux.request
      sw $t0, 0($a0)
      sw $a1, 12($a0)
      sw $a2, 16($a0)
      lw $t0, 8($a0)
      addiu $t0, $t0, -4003
      li $t1, 1 # POLLIN, for a read
      li $t2, 4 # POLLOUT
      movn $t1, $t2, $t0
      sw $t1, 4($a0)
      li $a1, 1
      li $a2, -1
      li $v0, 4188 # poll
      syscall
      lw $a1, 12($a0)
      lw $a2, 16($a0)
      lw $a0, 0($a0)
      2:
      lui $at, %hi(linux.request + 8)
      b 1b
      lw $v0, %lo(linux.request + 8)($at)
      3:
      volatile lw
      jr $ra
      nop
  # brk gives the old end if it cannot move it.
  sys.grow:
    clobbers: [$v0, $a0, $a1, $a2]
    code: |
      lw $a1, %gp_rel(linux.break)($gp)
      addu $a0, $a1, $a0
      move $a2, $ra
      jal linux.call
      li $v0, 4045
      move $ra, $a2
      bne $v0, $a0, 1f
      li $v0, -1
      sw $a0, %gp_rel(linux.break)($gp)
      move $v0, $a1
      1:
      jr $ra
      nop
  sys.exit: |
    li $v0, 4001
    syscall
