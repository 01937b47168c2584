# The copy x := y is available where every path has made it, and has set neither x nor y since.
version: 1
facts: '(move _ (temp _))'
direction: forward
meet: intersection
kill: writes   # each copy that names the temporary, on either side
gen: found
