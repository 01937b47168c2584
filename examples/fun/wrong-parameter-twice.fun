fun f(n, n) = n
f(1, 2)
