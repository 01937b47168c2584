fun f(n) = n
