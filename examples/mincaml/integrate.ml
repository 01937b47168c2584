(* The midpoint rule, in millionths. The library's functions are values too. *)
let rec integrate f (* from *) low (* to *) high steps =
  let width = (high -. low) /. float_of_int steps in
  let rec sum i total =
    if i = steps then total else
    sum (i + 1) (total +. f (low +. (float_of_int i +. 0.5) *. width)) in
  sum 0 0. *. width in
let rec show x = print_int (truncate (x *. 1e6)); print_newline () in
let steps = read_int () in
let high = read_float () in
let rec scaled k = let rec f x = k *. x in f in
show (integrate sqrt 0. high steps);
show (integrate (scaled (-2.)) 0. high steps)
