print_int (truncate (2.5 *. 2))
