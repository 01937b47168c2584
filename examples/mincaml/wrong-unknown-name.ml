prnt_int 1
