(* What a closure holds is as it was when the closure was made. *)
let rec show n = print_int n; print_byte 32 in
let rec zero _ = 0 in
let all = Array.make 4 zero in
let rec fill i =
  if i = 4 then () else
  let half = float_of_int i /. 2. in
  let nothing = () in
  let rec get u = let i = i + i in (if u = nothing then i + truncate half else 0) in
  all.(i) <- get; fill (i + 1) in
fill 0; show (all.(1) ()); show (all.(3) ());

(* A function that passes itself on, and one whose free variable is used only by a function that it mentions. *)
let rec call f n = f n in
let rec countdown step =
  let rec go n = if n < 0 then step else call go (n - step) in
  let rec indirect _ = go in
  let rec outermost _ = indirect in
  outermost in
show ((((countdown 7) ()) ()) 50);

(* Names that hide each other, and the library's. *)
let rec f f = f + 1 in
let rec g x x = x in
let g = let rec h y = g 0 y + f y in h in
let sin = cos in
let (cos, out) = (g, print_int) in
show (cos 1); out (truncate (sin 0.));

(* A type that nothing settles is int, and bools compare as in OCaml. *)
let rec unused a b = if a < b then Array.make 0 a else Array.make 0 b in
let rec never x = never x in
show (if (false < true) = (() = ()) then 1 else never 0);

(* Two parameters swap in a loop, and so do two tuples. *)
let rec swap p q n = if n = 0 then let (a, _) = p in let (_, d) = q in a - d else swap q p (n - 1) in
show (swap (1, 20) (300, 4000) 5); print_newline ()
