let _ = 1 in print_int _
