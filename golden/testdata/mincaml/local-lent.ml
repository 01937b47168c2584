(* Closures and tuples that are lent to recursive functions, which cannot be inlined. *)
let rec sum f low high = if low = high then f low else sum f low (high - 1) + f high in
let rec walk point n =
  let (x, y, steps) = point in
  if n = 0 then x else walk point (n - 1) +. walk point (n - 1) +. y +. float_of_int steps.(0) in
let steps = Array.make 1 3 in
let rec loop k total =
  if k = 0 then total else
  let rec up x = x + k in
  let half = float_of_int k /. 2. in
  let rec down x = x - k + truncate half in
  let near = walk (half, 0.5, steps) 1 in
  let far = walk (1.5, half, steps) 2 in
  loop (k - 1) (sum up 0 2 + sum down 0 1 - truncate (far -. near) + total) in
print_int (loop (read_int ()) 0)
