// def, val, skip and the built-in functions are names wherever a name can stand.
fun def(val) = val + 1
fun new_line(skip) = skip * 2
def early() = late() + Step
val Step = -3
def late() = def(new_line(5))
// write takes a whole expression, unless a ( follows it.
write early() * 10; print_space(); write(1) + 2; print_char('0' + 7); skip(); print_char('\n')
