(* run goes round its loop before table exists, with the code of late inlined into it. It must not read the length ahead of time. *)
let rec run f n total = if n = 0 then total else run f (n - 1) (total + f n) in
let rec early n = n in
let count = read_int () in
let choices = Array.make 2 early in
let rec both i = if i < 0 then () else (print_int (run choices.(i) count 0); print_byte 32; both (i - 1)) in
both 1;
let table = Array.make (count + 1) 3 in
let rec late n = table.(n) in
choices.(0) <- late;
both 1
