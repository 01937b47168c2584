(* A literal beyond the largest double is an infinity, and one below the least is 0. *)
let rec show holds = print_int (if holds then 1 else 0) in
show (1e999 = 1. /. 0.); show (-1e999 < -1e308); show (1e-999 = 0.)
