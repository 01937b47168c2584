# MIPS32 as SPIM and MARS take it: no delay slots, and their system calls.
version: 1

runtime: [../runtime/library.yaml, ../runtime/direct-io.yaml, ../runtime/whole-messages.yaml]
floats: spim-floats.yaml
collector: ../runtime/collector.yaml
simulated: true

# A program that is larger than these draws a warning.
capacity:
  SPIM:
    command: spim {flags} -file FILE
    code: {bytes: 65500, flags: '-stext {bytes}'} # 64 KiB, less its own start-up code
    data: {bytes: 65536, flags: '-sdata {bytes} -ldata 600000000'}
  MARS:
    code: {bytes: 4194304}
    data: {bytes: 4128768}

registers:
  # The result and the arguments come late, so that they are free for the values that are bound for them.
  allocate: [$t4, $t5, $t6, $t7, $t8, $t9, $v0, $t3, $t2, $t1, $t0, $a3, $a2, $a1, $a0,
             $s0, $s1, $s2, $s3, $s4, $s5, $s6, $s7, $fp, $ra]
  # $v1 serves the sequences. $at is not named, since the assembler uses it.
  reserved: [$zero, $sp, $v1, $lo, $hi]
  callee-saved: [$s0, $s1, $s2, $s3, $s4, $s5, $s6, $s7, $fp]
  arguments: [$a0, $a1, $a2, $a3, $t0, $t1, $t2, $t3]
  result: $v0
  stack: $sp
  link: $ra
  zero: $zero

operands:
  d: register
  s: register
  t: register
  i: signed 16    # SPIM would take an offset up to 65535, and use the wrong address
  u: unsigned 16
  n: unsigned 5
  word: signed 32
  to: label
  symbol: symbol

instructions:
  # Not add, addi or sub, which trap on overflow.
  'addu {d}, {s}, {t}': (set d (add s t))
  'addiu {d}, {s}, {i}': (set d (add s i))
  'subu {d}, {s}, {t}': (set d (sub s t))
  'mul {d}, {s}, {t}': (seq (set $lo (mul s t)) (set $hi (mulh s t)) (set d $lo))
  'and {d}, {s}, {t}': (set d (and s t))
  'andi {d}, {s}, {u}': (set d (and s u))
  'or {d}, {s}, {t}': (set d (or s t))
  'ori {d}, {s}, {u}': (set d (or s u))
  'xor {d}, {s}, {t}': (set d (xor s t))
  'xori {d}, {s}, {u}': (set d (xor s u))
  'sll {d}, {s}, {n}': (set d (shl s n))
  'srl {d}, {s}, {n}': (set d (shr s n))
  'sra {d}, {s}, {n}': (set d (sar s n))
  'sllv {d}, {s}, {t}': (set d (shl s t))
  'srlv {d}, {s}, {t}': (set d (shr s t))
  'srav {d}, {s}, {t}': (set d (sar s t))
  'slt {d}, {s}, {t}': (set d (lt s t))
  'slti {d}, {s}, {i}': (set d (lt s i))
  'sltu {d}, {s}, {t}': (set d (ult s t))
  'sltiu {d}, {s}, {i}': (set d (ult s i))
  'move {d}, {s}': (set d s)
  'movn {d}, {s}, {t}': (if (ne t 0) (set d s))
  'movz {d}, {s}, {t}': (if (eq t 0) (set d s))
  'li {d}, {word}': {means: (set d word), size: 2, short: u}
  'la {d}, {symbol}': {means: (set d symbol), size: 2}

  'mult {s}, {t}': (seq (set $lo (mul s t)) (set $hi (mulh s t)))
  'multu {s}, {t}': (seq (set $lo (mul s t)) (set $hi (mulhu s t)))
  # SPIM does nothing for -2³¹ / -1.
  'div {s}, {t}': (if (or (ne s -2147483648) (ne t -1)) (seq (set $lo (div s t)) (set $hi (rem s t))))
  'mflo {d}': (set d $lo)
  'mfhi {d}': (set d $hi)
  'mtlo {s}': (set $lo s)
  'mthi {s}': (set $hi s)

  'lw {d}, {i}({s})': (set d (load (add s i)))
  'lbu {d}, {i}({s})': (set d (load-byte (add s i)))
  'sw {t}, {i}({s})': (store (add s i) t)
  'sb {t}, {i}({s})': (store-byte (add s i) t)
  'lw {d}, {symbol}': {means: (set d (load symbol)), size: 2}
  'sw {t}, {symbol}': {means: (store symbol t), size: 2}

  # SPIM's branches reach a quarter as far as the architecture's.
  'beq {s}, {t}, {to}': {means: (if (eq s t) (goto to)), opposite: bne, reach: 8000}
  'bne {s}, {t}, {to}': {means: (if (ne s t) (goto to)), opposite: beq, reach: 8000}
  'bltz {s}, {to}': {means: (if (lt s 0) (goto to)), opposite: bgez, reach: 8000}
  'bgez {s}, {to}': {means: (if (ge s 0) (goto to)), opposite: bltz, reach: 8000}
  'blez {s}, {to}': {means: (if (le s 0) (goto to)), opposite: bgtz, reach: 8000}
  'bgtz {s}, {to}': {means: (if (gt s 0) (goto to)), opposite: blez, reach: 8000}
  'j {to}': (goto to)
  'j {symbol}': (goto symbol)
  'jal {symbol}': (call symbol)
  'jr {s}': (return s)

# A tile applies only if each integer fits its operand, so the immediate forms need no guards.
# A check has no tiles here: it is covered as a branch to its fault on the opposite test.
tiles:
  - {name: zero, match: (const 0), cost: 0, is: $zero}
  - {name: frame, match: (frame), cost: 0, is: $sp}
  - {name: small-constant, match: (const k), when: 'fitsSigned(k, 16)', cost: 1, emit: 'li {dst}, {k}'}
  - {name: constant, match: (const k), cost: 2, emit: 'li {dst}, {k}'}
  - {name: address, match: (address x), cost: 2, emit: 'la {dst}, {x}'}

  # Arithmetic.
  - {name: add, match: (add a b), cost: 1, emit: 'addu {dst}, {a}, {b}'}
  - {name: add-immediate, match: (add a (const k)), cost: 1, emit: 'addiu {dst}, {a}, {k}'}
  - {name: add-to-immediate, match: (add (const k) a), cost: 1, emit: 'addiu {dst}, {a}, {k}'}
  - {name: sub, match: (sub a b), cost: 1, emit: 'subu {dst}, {a}, {b}'}
  - {name: sub-immediate, match: (sub a (const k)), cost: 1, emit: 'addiu {dst}, {a}, {-k}'}
  - {name: mul, match: (mul a b), cost: 1, emit: 'mul {dst}, {a}, {b}'}
  - {name: mul-by-shift, match: (mul a (const k)), when: 'isPowerOfTwo(k)', cost: 1, emit: 'sll {dst}, {a}, {log2(k)}'}
  - {name: mulh, match: (mulh a b), cost: 2, emit: ['mult {a}, {b}', 'mfhi {dst}']}
  - {name: mulhu, match: (mulhu a b), cost: 2, emit: ['multu {a}, {b}', 'mfhi {dst}']}
  # The right answer for -2³¹ / -1 goes in first, and stays if div does nothing.
  - {name: div, match: (div a b), cost: 3, emit: ['mtlo {a}', 'div {a}, {b}', 'mflo {dst}']}
  - {name: rem, match: (rem a b), cost: 3, emit: ['mthi $zero', 'div {a}, {b}', 'mfhi {dst}']}
  - {name: div-by-constant, match: (div a b@(const k)), when: 'k != -1', cost: 2, emit: ['div {a}, {b}', 'mflo {dst}']}
  - {name: rem-by-constant, match: (rem a b@(const k)), when: 'k != -1', cost: 2, emit: ['div {a}, {b}', 'mfhi {dst}']}

  # Bits.
  - {name: and, match: (and a b), cost: 1, emit: 'and {dst}, {a}, {b}'}
  - {name: and-immediate, match: (and a (const k)), cost: 1, emit: 'andi {dst}, {a}, {k}'}
  - {name: or, match: (or a b), cost: 1, emit: 'or {dst}, {a}, {b}'}
  - {name: or-immediate, match: (or a (const k)), cost: 1, emit: 'ori {dst}, {a}, {k}'}
  - {name: xor, match: (xor a b), cost: 1, emit: 'xor {dst}, {a}, {b}'}
  - {name: xor-immediate, match: (xor a (const k)), cost: 1, emit: 'xori {dst}, {a}, {k}'}
  - {name: shl, match: (shl a b), cost: 1, emit: 'sllv {dst}, {a}, {b}'}
  - {name: shl-immediate, match: (shl a (const k)), cost: 1, emit: 'sll {dst}, {a}, {k}'}
  - {name: shr, match: (shr a b), cost: 1, emit: 'srlv {dst}, {a}, {b}'}
  - {name: shr-immediate, match: (shr a (const k)), cost: 1, emit: 'srl {dst}, {a}, {k}'}
  - {name: sar, match: (sar a b), cost: 1, emit: 'srav {dst}, {a}, {b}'}
  - {name: sar-immediate, match: (sar a (const k)), cost: 1, emit: 'sra {dst}, {a}, {k}'}

  # Memory.
  - {name: load, match: (load _ a), cost: 1, emit: 'lw {dst}, 0({a})'}
  - {name: load-with-offset, match: (load _ (add a (const k))), cost: 1, emit: 'lw {dst}, {k}({a})'}
  - {name: load-datum, match: (load _ (address x)), cost: 2, emit: 'lw {dst}, {x}'}
  - {name: load-byte, match: (load-byte _ a), cost: 1, emit: 'lbu {dst}, 0({a})'}
  - {name: load-byte-with-offset, match: (load-byte _ (add a (const k))), cost: 1, emit: 'lbu {dst}, {k}({a})'}
  - {name: store, match: (store _ a v), cost: 1, emit: 'sw {v}, 0({a})'}
  - {name: store-with-offset, match: (store _ (add a (const k)) v), cost: 1, emit: 'sw {v}, {k}({a})'}
  - {name: store-datum, match: (store _ (address x) v), cost: 2, emit: 'sw {v}, {x}'}
  - {name: store-byte, match: (store-byte _ a v), cost: 1, emit: 'sb {v}, 0({a})'}
  - {name: store-byte-with-offset, match: (store-byte _ (add a (const k)) v), cost: 1, emit: 'sb {v}, {k}({a})'}

  # Comparisons as values. a <= k is a < k + 1, unless that wraps: signed, it then fits no immediate.
  - {name: eq, match: (eq a b), cost: 2, emit: ['xor {dst}, {a}, {b}', 'sltiu {dst}, {dst}, 1']}
  - {name: eq-immediate, match: (eq a (const k)), cost: 2, emit: ['addiu {dst}, {a}, {-k}', 'sltiu {dst}, {dst}, 1']}
  - {name: eq-zero, match: (eq a (const 0)), cost: 1, emit: 'sltiu {dst}, {a}, 1'}
  - {name: ne, match: (ne a b), cost: 2, emit: ['xor {dst}, {a}, {b}', 'sltu {dst}, $zero, {dst}']}
  - {name: ne-immediate, match: (ne a (const k)), cost: 2, emit: ['addiu {dst}, {a}, {-k}', 'sltu {dst}, $zero, {dst}']}
  - {name: ne-zero, match: (ne a (const 0)), cost: 1, emit: 'sltu {dst}, $zero, {a}'}
  - {name: lt, match: (lt a b), cost: 1, emit: 'slt {dst}, {a}, {b}'}
  - {name: lt-immediate, match: (lt a (const k)), cost: 1, emit: 'slti {dst}, {a}, {k}'}
  - {name: le, match: (le a b), cost: 2, emit: ['slt {dst}, {b}, {a}', 'xori {dst}, {dst}, 1']}
  - {name: le-immediate, match: (le a (const k)), cost: 1, emit: 'slti {dst}, {a}, {k + 1}'}
  - {name: gt, match: (gt a b), cost: 1, emit: 'slt {dst}, {b}, {a}'}
  - {name: ge, match: (ge a b), cost: 2, emit: ['slt {dst}, {a}, {b}', 'xori {dst}, {dst}, 1']}
  - {name: ult, match: (ult a b), cost: 1, emit: 'sltu {dst}, {a}, {b}'}
  - {name: ult-immediate, match: (ult a (const k)), cost: 1, emit: 'sltiu {dst}, {a}, {k}'}
  - {name: ule, match: (ule a b), cost: 2, emit: ['sltu {dst}, {b}, {a}', 'xori {dst}, {dst}, 1']}
  - {name: ule-immediate, match: (ule a (const k)), when: 'k != -1', cost: 1, emit: 'sltiu {dst}, {a}, {k + 1}'}
  - {name: ugt, match: (ugt a b), cost: 1, emit: 'sltu {dst}, {b}, {a}'}
  - {name: ugt-from-immediate, match: (ugt (const k) a), cost: 1, emit: 'sltiu {dst}, {a}, {k}'}
  - {name: uge, match: (uge a b), cost: 2, emit: ['sltu {dst}, {a}, {b}', 'xori {dst}, {dst}, 1']}

  # Branches. The instructions go to yes or fall through, and select adds the jump to no.
  - {name: branch-eq, match: (branch (eq a b) yes _), cost: 1, emit: 'beq {a}, {b}, {yes}'}
  - {name: branch-ne, match: (branch (ne a b) yes _), cost: 1, emit: 'bne {a}, {b}, {yes}'}
  - {name: branch-lt-zero, match: (branch (lt a (const 0)) yes _), cost: 1, emit: 'bltz {a}, {yes}'}
  - {name: branch-le-zero, match: (branch (le a (const 0)) yes _), cost: 1, emit: 'blez {a}, {yes}'}
  - {name: branch-gt-zero, match: (branch (gt a (const 0)) yes _), cost: 1, emit: 'bgtz {a}, {yes}'}
  - {name: branch-ge-zero, match: (branch (ge a (const 0)) yes _), cost: 1, emit: 'bgez {a}, {yes}'}
  - {name: branch-lt-one, match: (branch (lt a (const 1)) yes _), cost: 1, emit: 'blez {a}, {yes}'}
  - {name: branch-ge-one, match: (branch (ge a (const 1)) yes _), cost: 1, emit: 'bgtz {a}, {yes}'}
  - {name: branch-le-minus-one, match: (branch (le a (const -1)) yes _), cost: 1, emit: 'bltz {a}, {yes}'}
  - {name: branch-gt-minus-one, match: (branch (gt a (const -1)) yes _), cost: 1, emit: 'bgez {a}, {yes}'}
  - {name: branch-ugt-zero, match: (branch (ugt a (const 0)) yes _), cost: 1, emit: 'bne {a}, $zero, {yes}'}
  - {name: branch-ule-zero, match: (branch (ule a (const 0)) yes _), cost: 1, emit: 'beq {a}, $zero, {yes}'}
  - {name: branch-uge-from-zero, match: (branch (uge (const 0) a) yes _), cost: 1, emit: 'beq {a}, $zero, {yes}'}
  # Any other test is worked out into a register, or its opposite is if that is cheaper.
  - {name: branch-if, match: (branch test yes _), cost: 1, emit: 'bne {test}, $zero, {yes}'}
  - {name: branch-unless, match: (branch test yes _), negate: test, cost: 1, emit: 'beq {test}, $zero, {yes}'}

sequences:
  copy: ['move {dst}, {src}']
  load:
    - 'lw {dst}, {offset}($sp)'
    - ['li $v1, {offset}', 'addu $v1, $v1, $sp', 'lw {dst}, 0($v1)']
  store:
    - 'sw {src}, {offset}($sp)'
    - ['li $v1, {offset}', 'addu $v1, $v1, $sp', 'sw {src}, 0($v1)']
  adjust:
    - 'addiu $sp, $sp, {offset}'
    - ['li $v1, {offset}', 'addu $sp, $sp, $v1']
  jump: ['j {to}']
  call: ['jal {callee}']
  tail-call: ['j {callee}']
  return: ['jr $ra']

peepholes:
  # What is left of a copy whose two sides got one register.
  - {name: self-move, match: 'move {r}, {r}', emit: []}
  - {name: move-back, match: ['move {a}, {b}', 'move {b}, {a}'], emit: 'move {a}, {b}'}
  - {name: add-zero, match: 'addiu {a}, {b}, 0', emit: 'move {a}, {b}'}
  - {name: load-after-store, match: ['sw {a}, {k}({base})', 'lw {b}, {k}({base})'], emit: ['sw {a}, {k}({base})', 'move {b}, {a}']}
  # These two name $sp, which no load changes.
  - {name: store-after-load, match: ['lw {a}, {k}($sp)', 'sw {a}, {k}($sp)'], emit: 'lw {a}, {k}($sp)'}
  - {name: load-after-load, match: ['lw {a}, {k}($sp)', 'lw {b}, {k}($sp)'], emit: ['lw {a}, {k}($sp)', 'move {b}, {a}']}
  # A branch over a copy is a conditional move.
  - {name: move-if, match: ['beq {c}, $zero, {over}', 'move {a}, {b}'], until: over, emit: 'movn {a}, {b}, {c}'}
  - {name: move-unless, match: ['bne {c}, $zero, {over}', 'move {a}, {b}'], until: over, emit: 'movz {a}, {b}, {c}'}
  - name: move-both-if
    match: ['beq {c}, $zero, {over}', 'move {a}, {b}', 'move {x}, {y}']
    until: over
    when: 'a != c'
    emit: ['movn {a}, {b}, {c}', 'movn {x}, {y}, {c}']
  - name: move-both-unless
    match: ['bne {c}, $zero, {over}', 'move {a}, {b}', 'move {x}, {y}']
    until: over
    when: 'a != c'
    emit: ['movz {a}, {b}, {c}', 'movz {x}, {y}, {c}']

assembly:
  # SPIM calls main. MARS starts at the first instruction, and main is emitted first.
  start: |
    .text
    .globl main
  function: '{label}:'
  comment: '# {text}'
  local: 'L{name}'
  fault: |
    li $a0, {line}
    li $a1, {column}
    j {handler}
  data: .data
  text: |
    .align 2
    {label}:
    .word {length}
  # SPIM gets most escapes wrong, so only plain characters go in quotes.
  ascii: '.ascii "{characters}"'
  bytes: '.byte {values}'
  space: |
    .align 2
    {label}:
    .space {size}

# Calls 14 and 15 carry any byte and report the end of input, in both simulators.
system:
  sys.read:
    clobbers: [$v0]
    code: |
      li $v0, 14
      syscall
      jr $ra
  # In MARS's window call 15 shows a box after what it writes, so plain output, with all its bytes from 1 to 127, goes
  # another way. The last byte gives way to a NUL while call 4 prints the rest, and is then printed by call 11.
  sys.write:
    clobbers: [$v0]
    code: |
      li $v0, 1
      bne $a0, $v0, sys.write.bytes
      blez $a2, sys.write.done
      addu $a0, $a1, $a2
      sys.write.scan:
      addiu $a0, $a0, -1
      lb $v0, 0($a0)
      blez $v0, sys.write.not_plain
      bne $a0, $a1, sys.write.scan
      addu $v0, $a0, $a2
      lb $a1, -1($v0)
      sb $zero, -1($v0)
      li $v0, 4
      syscall
      addu $v0, $a0, $a2
      sb $a1, -1($v0)
      move $a1, $a0
      lb $a0, -1($v0)
      li $v0, 11
      syscall
      li $a0, 1
      sys.write.done:
      move $v0, $a2
      jr $ra
      sys.write.not_plain:
      li $a0, 1
      sys.write.bytes:
      li $v0, 15
      syscall
      jr $ra
  # MARS starts its heap 192 KiB into the data, however much data there is. A block that
  # overlaps the data moves up to where the data end, and the heap grows by the difference.
  sys.grow:
    clobbers: [$v0]
    code: |
      li $v0, 9
      syscall
      sw $a0, -4($sp)
      la $a0, {data-end}
      sltu $a0, $v0, $a0
      beq $a0, $zero, sys.grow.done
      la $a0, {data-end}
      subu $a0, $a0, $v0
      li $v0, 9
      syscall
      la $v0, {data-end}
      sys.grow.done:
      lw $a0, -4($sp)
      jr $ra
  sys.exit: |
    li $v0, 17
    syscall
