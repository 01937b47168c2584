write(1);
fun f(n) = n
