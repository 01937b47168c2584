(* An object is a tuple of closures that share an array. *)
let rec counter start =
  let count = Array.make 1 start in
  let rec bump step = count.(0) <- count.(0) + step in
  let rec read _ = count.(0) in
  (bump, read) in
let (bump_a, read_a) = counter 0 in
let (bump_b, read_b) = counter 100 in
bump_a 1; bump_b 10; bump_a 2;
print_int (read_a ()); print_byte 32; print_int (read_b ()); print_newline ()
