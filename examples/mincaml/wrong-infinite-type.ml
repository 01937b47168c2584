let rec f x = x x in ()
