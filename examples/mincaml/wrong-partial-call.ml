let rec add x y = x + y in
let increment = add 1 in
print_int (increment 2)
