# Every way of laying out data, read back as a hand-written program would.
COUNT = 3
        .data
bytes:  .byte 1, -2, 'a', 0x7f
        .byte 9
halves:                         # the label moves when .half aligns itself
        .half -300, 300
        .byte 5
words:  .word 100000
        .word 7:3
        .word text
        .space 3
        .align 3
wide:   .word -1
text:   .ascii "one\t"
        .asciiz "\"two\" # ;\X41\n"
table:  .word first, second

        .text
        .globl main
main:   move $s7, $ra
        lb $a0, bytes+1
        jal show
        lbu $a0, bytes+1
        jal show
        li $t0, 2
        lb $a0, bytes($t0)
        jal show
        lh $a0, halves
        jal show
        lhu $a0, halves
        jal show
        la $t1, words
        lw $a0, ($t1)
        jal show
        li $t0, COUNT
        sll $t0, $t0, 2
        lw $a0, words + 0($t0)
        jal show
        la $a0, wide
        jal show
        lw $a0, words+16; li $v0, 4; syscall
        lw $t0, table+4
        jr $t0
first:  li $a0 1                # commas are optional
        jal show
        jr $s7
second: li $a0, 2
        la $t0, show
        jalr $t0
        b first

show:   li $v0, 1
        syscall
        li $a0, 10
        li $v0, 11
        syscall
        jr $ra
