fun one() = 1
write(one)
