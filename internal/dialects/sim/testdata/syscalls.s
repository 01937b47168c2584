# Reads its input in each of SPIM's ways, and echoes what it got.
        .data
buffer: .space 16
        .text
main:   li $v0, 5               # an integer takes a whole line
        syscall
        move $a0, $v0
        jal show
        li $v0, 12
        syscall
        move $a0, $v0
        jal show
        la $a0, buffer          # a string is cut to fit its buffer
        li $a1, 4
        li $v0, 8
        syscall
        li $v0, 4
        syscall
        li $a1, 16              # or ends with its line
        li $v0, 8
        syscall
        li $v0, 4
        syscall

        li $a0, 5               # blocks are contiguous, and rounded up to words
        li $v0, 9
        syscall
        move $s0, $v0
        li $v0, 9
        syscall
        subu $a0, $v0, $s0
        jal show

copy:   li $a0, 0
        move $a1, $s0
        li $a2, 3
        li $v0, 14
        syscall
        beqz $v0, done
        li $a0, 1
        move $a2, $v0
        li $v0, 15
        syscall
        j copy

done:   li $v0, 12              # the end of input reads as a newline
        syscall
        move $a0, $v0
        jal show
        li $a0, 259
        li $v0, 17
        syscall

show:   li $v0, 1
        syscall
        li $a0, 10
        li $v0, 11
        syscall
        jr $ra
