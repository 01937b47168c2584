print_int (); let a = Array.make 1 1 in a.(0) <- true
