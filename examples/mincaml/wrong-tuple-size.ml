let (a, b) = 1, 2, 3 in print_int a
