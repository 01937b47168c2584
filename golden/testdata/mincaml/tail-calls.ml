(* Tail calls by name, through closures, and between functions of 1, 2 and 26 parameters of both kinds. *)
let rec stop n = print_int n in
let next = Array.make 1 stop in
let rec wide n a b c d e f g h i j k l m o p q r s t u v w x y z =
  if n = 0 then (print_int (a + c + e + g + i + k + m + p + r + t + v + x + z); print_byte 32;
                 print_int (truncate (b +. d +. f +. h +. j +. l +. o +. q +. s +. u +. w +. y)); print_newline ()) else
  if z > 12 then next.(0) (n - 1) else
  wide (n - 1) z y a b c d e f g h i j k l m o p q r s t u v w (x + 1) in
let rec enter bias =
  let rec narrow n = wide n 1 2. 3 4. 5 6. 7 8. 9 10. 11 12. 13 14. 15 16. 17 18. 19 20. 21 22. 23 24. bias in
  narrow in
next.(0) <- enter 3;
let n = read_int () in
next.(0) n;
(* So that it is not simply inlined into its one caller. *)
wide 9 n 0. 0 0. 0 0. 0 0. 0 0. 0 0. 0 0. 0 0. 0 0. 0 0. 0 0. 0 0. n;

(* Through a tuple, after a sequence, and with a float for a result. *)
let rec halve n pair =
  let rec even n = if n = 0 then 0.5 else let (f, _) = pair in (); f.(0) (n - 1) in even n in
let rec last n = float_of_int n in
let box = Array.make 1 last in
let pair = (box, 0) in
let rec odd n = if n = 0 then 1.5 else halve (n - 1) pair in
box.(0) <- odd;
print_int (truncate (10. *. odd n)); print_newline ()
