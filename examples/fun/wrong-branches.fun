def f(n: Int) : Void = if n > 0 then print_int(n) else 0;
f(1)
