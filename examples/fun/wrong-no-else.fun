fun f(n) = if n then 1
f(1)
