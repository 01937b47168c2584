// Everything goes from left to right, write has the value that it writes, and an if reaches as far as it can.
fun last(a, b, c) = c;
write(write(1) + write(2) * write(3));
last(write(4), write(5), write(6));
false && write(9); true || write(9);
write(1 + if true then 7 else 0 + 100);
write(-7 / 2); write(-7 % 2)
