let rec id x = x in
let yes = id true in
let one = id 1 in ()
