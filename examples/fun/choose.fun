// The ways to choose 2 things of 6.
fun fact(n) = if (n <= 0) then 1 else n * fact(n - 1)
fun choose(n, k) = fact(n) / (fact(k) * fact(n - k));
write(choose(6, 2))
