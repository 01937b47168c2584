(* Tuples that are returned, merged by an if, nested, and carried round a loop. *)
let rec order a b = if a < b then a, b else b, a in
let rec polar x = (x *. x, (x +. x, truncate x)) in
let rec step state n =
  let (a, b, x) = state in
  if n = 0 then (print_int a; print_byte 32; print_int b; print_byte 32; print_int (truncate x)) else
  let (low, high) = order a n in
  let (square, rest) = polar 1.5 in
  let (double, whole) = rest in
  step (b, high - low + whole, x +. square -. double) (n - 1) in
step (1, 2, 0.) (read_int ())
