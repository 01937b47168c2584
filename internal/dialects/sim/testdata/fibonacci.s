# Reads n and prints the nth Fibonacci number, by plain recursion.
        .text
main:   li $v0, 5
        syscall
        move $a0, $v0
        jal fib
        move $a0, $v0
        li $v0, 1
        syscall
        li $v0, 10
        syscall

fib:    move $v0, $a0
        blt $a0, 2, return
        subu $sp, 12
        sw $ra, 8($sp)
        sw $a0, 4($sp)
        addi $a0, -1
        jal fib
        sw $v0, 0($sp)
        lw $a0, 4($sp)
        sub $a0, $a0, 2
        jal fib
        lw $t0, 0($sp)
        add $v0, $v0, $t0
        lw $ra, 8($sp)
        addiu $sp, $sp, 12
return: jr $ra
