let x = 6 in
x + 1
