# From placed to flat: an array of arrays becomes one array, and a row becomes a view of part of it. With int a[2][3]:
#
#   (index (array-of 3 (int-type)) (index (array-of 2 (array-of 3 (int-type))) (var a.1) i) j)
#   (unchecked-index (view-type (int-type)) (view (view-type (int-type)) (var a.1) (mul i (int 3))) j)
#
# The row's address does not depend on j, so the optimiser can take it out of a loop over j.
version: 1
lowers: true
judgments:
  lower: {notation: '|- FORM ~> ?OUT', descend: true}
  element: TYPE holds ?ELEMENT
  size: TYPE has ?COUNT of ?NUMBER
start: '|- input ~> output'

rules:
  row:
    rule: |
      when type holds row@(array-of _ _)
      row has size of number
      |- [array i] ~> [array' i']
      ---
      |- (index type array i) ~> (view (view-type number) array' (mul i' (int size)))
    examples:
      - '|- (index (view-type (array-of 3 (array-of 4 (int-type)))) (var :a) (int 1)) ~> (view _ (var :a) (mul (int 1) (int 12)))'

  element: |
    type holds number
    |- [array i] ~> [array' i']
    ---
    |- (index type array i) ~> (unchecked-index (view-type number) array' i')

  type: |
    |- array@(array-of _ _) ~> (array-of size number)  where array has size of number
    |- (view-type row) ~> (view-type number)           where row has _ of number

  holds: |
    (array-of _ element) holds element
    (view-type element) holds element

  size: |
    (array-of n row) has {n * size} of number  where row has size of number
    number has 1 of number
