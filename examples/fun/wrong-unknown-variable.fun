fun twice(n) = m + n
write(twice(5))
