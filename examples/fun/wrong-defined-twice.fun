fun f(n) = n
fun f(m) = m
f(1)
