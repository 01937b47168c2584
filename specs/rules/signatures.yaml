# The types of core's operators, and of the operations of the run-time library.
# A type is int, string or unit (no value). An operator takes two operands of
# one type, which may also be reference (a record or an array), and gives int.
version: 1

operators:
  - forms: [add, sub, mul, div, rem, eq, ne, lt, le, gt, ge]
    operands: int

  # Two records, or two arrays, are equal only if they are the same one.
  - forms: [eq, ne]
    operands: reference

  # With `by`, a < b becomes operation(a, b) < 0.
  - forms: [eq, ne]
    operands: string
    by: strings-differ

  - forms: [lt, le, gt, ge]
    operands: string
    by: compare-strings

operations:
  print: {takes: [string], gives: unit}
  print-int: {takes: [int], gives: unit}
  flush: {takes: [], gives: unit}
  getchar: {takes: [], gives: string}
  read-int: {takes: [], gives: int}
  ord: {takes: [string], gives: int}
  chr: {takes: [int], gives: string}
  size: {takes: [string], gives: int}
  substring: {takes: [string, int, int], gives: string}
  concat: {takes: [string, string], gives: string}
  not: {takes: [int], gives: int}
  exit: {takes: [int], gives: unit}
  runtime-error: {takes: [string], gives: unit}
  strings-differ: {takes: [string, string], gives: int}
  compare-strings: {takes: [string, string], gives: int}
