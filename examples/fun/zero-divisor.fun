fun share(total, people) = total / people
write(share(12, 4)); write(share(12, 0))
