if true then print_int 1
