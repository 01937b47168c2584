(* Fibonacci in continuation-passing style: every call is a tail call, and the stack is a chain of closures. *)
let rec fib n k =
  if n < 2 then k n else
  let rec after_first a =
    let rec after_second b = k (a + b) in
    fib (n - 2) after_second in
  fib (n - 1) after_first in
fib 12 print_int;
print_newline ()
