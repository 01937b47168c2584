if (1, 2) = (1, 2) then () else ()
