(* A function that is only ever called needs no closure, at any level, whatever it uses from around it. *)
let rec outer n total =
  if n = 0 then total else
  let scale = float_of_int n in
  let rec middle k =
    let rec inner j = if j = 0 then k - n else if j = 2 then middle (k - 1) else inner (j - 1) + truncate scale in
    if k = 0 then total else inner k + 1 in
  let same = middle in
  outer (n - 1) (total + same 1 + (if n = 7 then same 3 - total else 0)) in
print_int (outer (read_int ()) 0)
