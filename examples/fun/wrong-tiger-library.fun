printi(1)
