print_int (read_int ()); print_int (read_int ()); print_int (truncate (read_float () *. 10.));
print_int (truncate (read_float ())); print_int (read_int ()); print_int (read_int ())
