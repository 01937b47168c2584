# The functions that every program starts with, each with the operation that it stands for.
# The others are flush, getchar, ord, chr, size, substring, concat and not.
version: 1
functions:
  print: print-int
  say: print
  read: read-int
  exit: exit
