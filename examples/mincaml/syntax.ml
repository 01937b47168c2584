(* Corners of the grammar. (* Comments nest. *) *)
let rec show n = print_int n; print_byte 32 in
let f = 10 in
show (f -1);                                              (* a subtraction *)
if f = -1 then show 0 else show 1; show 2;                (* the if ends at the ; *)
(if true then show 3 else let x = 4 in show x; show x);   (* but a let goes on *)
let grid = Array.make 2 (Array.create 2 (0, ())) in       (* both rows are one array *)
grid.(0).(1) <- 5, ();
let (n, _) = grid.(1).(1) in show n;
let print_int = not (n < 0) = true in                     (* any name can be hidden *)
show (if print_int then - n + 11 else 0);
show (truncate (- -7.9e0)); print_newline ()
