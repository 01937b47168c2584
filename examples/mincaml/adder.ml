(* add outlives the call that gave it its n. *)
let rec make_adder n =
  let rec add x = x + n in
  add in
let rec twice f x = f (f x) in
print_int (twice (make_adder 20) 2)
