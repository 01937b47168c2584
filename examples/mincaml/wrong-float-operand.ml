let rec double x = x +. x in
print_int (double 1.5 + 2)
