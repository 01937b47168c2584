version: 1
dialect: flat
parent: placed
summary: SysY without arrays of arrays. The element of an array-of or a view-type is a number.
minus: [index]
plus:
  exp:
    '(view type:type array:exp start:exp)': The elements from start on. Nothing is copied.
    '(unchecked-index type:type array:exp index:exp)': An element. The index must be in range.
