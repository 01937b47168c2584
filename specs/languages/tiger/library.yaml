# The names that every Tiger program starts with. A program may redefine any of them.
version: 1

types:
  int: int
  string: string

# Each stands for an operation; rules/signatures.yaml has their types.
functions:
  print: print
  printi: print-int
  print_int: print-int
  flush: flush
  getchar: getchar
  ord: ord
  chr: chr
  size: size
  substring: substring
  concat: concat
  not: not
  exit: exit
