// Tiger's keywords and library mean nothing here.
fun print(let, end) = let * end
fun main() = print(6, 7)
fun exit(int, nil, while) = int + nil + while
write(exit(main(), 0, 100))
