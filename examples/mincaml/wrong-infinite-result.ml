let rec f x = f in ()
