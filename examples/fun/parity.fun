// Functions may call those that come later. This writes 1 or 0 for each of 0 to 9.
fun even(n) = n == 0 || odd(n - 1);
fun odd(n) = n != 0 && even(n - 1);
fun table(n, last) = if n > last then 0 else (write(even(n)); table(n + 1, last));
table(0, 9)
