(* Other closures of the same type escape, and call each other. That should not hold back the local ones. *)
let rec compose f g = let rec both x = g (f x) in both in
let rec make_adder n = let rec add x = x + n in add in
let rec neg x = - x in
let rec double x = x + x in
let table = Array.make 3 neg in
table.(1) <- compose double (make_adder 3);
table.(2) <- compose table.(1) neg;
let rec twice f x = f (f x) in
let rec loop i total =
  if i = 0 then total else
  let rec down x = x - i in
  let cell = Array.make 1 total in
  cell.(0) <- twice down cell.(0) + (make_adder i) i;
  loop (i - 1) (table.(2) cell.(0) + total + total) in
print_int (loop (read_int ()) 0)
