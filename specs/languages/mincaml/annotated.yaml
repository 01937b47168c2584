version: 1
dialect: annotated
parent: ast
summary: MinCaml with the types that inference has found, and a number on each name.

plus:
  exp:
    '(external name:name type:type)': A function of the library.
    '(comparison type:type left:exp right:exp)': Compares two values of the type.
    '(if type:type test:exp then:exp else:exp)': Both branches have the type.
    '(let-value name:name type:type value:exp body:exp)': let x = a in b
    '(let-tuple names:[member] value:exp body:exp)': let (x, y) = a in b
    '(let-rec name:name params:[member] result:type value:exp body:exp)': let rec f x y = a in b
    '(apply type:type callee:exp args:[exp])': Calls a function of the type.
    '(tuple type:type parts:[exp])': A new tuple of the type.
    '(make-array type:type size:exp init:exp)': A new array of the type.
    '(get type:type array:exp index:exp)': Reads an array of the type.
    '(put type:type array:exp index:exp value:exp)': Writes to an array of the type.

  member:
    '(member name:name type:type)': A parameter, or a name for a part of a tuple.

  type:
    '(unit-type)': unit
    '(bool-type)': bool
    '(int-type)': int
    '(f64-type)': float
    '(tuple-type parts:[type])': a * b
    '(array-type element:type)': a array
    '(function-type params:[type] result:type)': A function that takes all its arguments at once.
