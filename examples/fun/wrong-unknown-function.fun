fun fact(n) = if n == 0 then 1 else n * fakt(n - 1)
write(fact(5))
