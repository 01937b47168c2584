# From plain to placed: each number in an initialiser list gets its position in the array.
#
#   (local a.1 (array-of 2 (array-of 3 (int-type))) (list [(list [(int 7)]) (list [(int 8) (int 9)])]))
#   (local a.1 (array-of 2 (array-of 3 (int-type))) (zeroed [(entry 0 (int 7)) (entry 3 (int 8)) (entry 4 (int 9))]))
version: 1
lowers: true
families:
  stored: [static, local]
judgments:
  lower: {notation: '|- FORM ~> ?OUT', descend: true}
  place: '|- INIT of TYPE from START gives ?ENTRIES'
  size: TYPE has ?COUNT numbers
start: '|- input ~> output'

rules:
  array: |
    |- init of type from 0 gives entries
    ---
    |- (stored x type init@(list _)) ~> (stored x type (zeroed entries))

  list:
    rule: |
      row has size numbers
      each |- item of row from {start + (nth - 1) * size} gives entries
      concatenate entries as all
      ---
      |- (list [item...]) of (array-of _ row) from start gives all
    examples:
      - '|- (list [(list []) (list [(int 8)])]) of (array-of 2 (array-of 3 (int-type))) from 0 gives [(entry 3 (int 8))]'

  number: |
    |- e of _ from position gives [(entry position e)]

  size: |
    (array-of n row) has {n * size} numbers  where row has size numbers
    _ has 1 numbers
