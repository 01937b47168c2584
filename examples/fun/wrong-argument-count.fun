fun add(a, b) = a + b
write(add(1))
