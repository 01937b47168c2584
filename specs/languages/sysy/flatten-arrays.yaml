# From placed to flat: an array of arrays becomes one array, and a row becomes a view of part of it. With int a[2][3]:
#
#   (index (int-type) (index (array-of 3 (int-type)) (var a.1) i) j)
#   (unchecked-index (view-type (int-type)) (view (view-type (int-type)) (var a.1) (mul i (int 3))) j)
#
# The row's address does not depend on j, so the optimiser can take it out of a loop over j.
version: 1
judgments:
  lower: {notation: '|- FORM ~> ?OUT', descend: true}
  size: TYPE has ?COUNT of ?NUMBER
start: '|- input ~> output'

rules:
  row:
    rule: |
      row has size of number
      |- [array i] ~> [array' i']
      ---
      |- (index row@(array-of _ _) array i) ~> (view (view-type number) array' (mul i' (int size)))
    examples:
      - '|- (index (array-of 3 (array-of 4 (int-type))) (var :a) (int 1)) ~> (view _ (var :a) (mul (int 1) (int 12)))'

  element: |
    |- [array i] ~> [array' i']
    ---
    |- (index number array i) ~> (unchecked-index (view-type number) array' i')

  type: |
    |- array@(array-of _ _) ~> (array-of size number)  where array has size of number
    |- (view-type row) ~> (view-type number)           where row has _ of number

  size: |
    (array-of n row) has {n * size} of number  where row has size of number
    number has 1 of number
