(* Closures that are returned, passed down, and chosen by an if. *)
let rec make_adder n = let rec add x = x + n in add in
let rec twice f x = f (f x) in
let rec iterate f n x = if n = 0 then x else iterate f (n - 1) (f x) in
let rec loop i total =
  if i = 0 then total else
  let rec down x = x - i in
  let rec flip x = total - x in
  let either = if total > i then down else flip in
  let add = make_adder i in
  loop (i - 1) (iterate down 3 (twice add (either (add 1)))) in
print_int (loop (read_int ()) 0)
