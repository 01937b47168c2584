let a = Array.make 3 7 in
print_int a.(2);
print_int a.(3)
