write("one")
