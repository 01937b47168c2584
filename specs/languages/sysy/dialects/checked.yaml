version: 1
dialect: checked
parent: ast
summary: >-
  A well-typed SysY program. Names are numbered, conversions are written out, constant expressions have their values,
  and each list has the braces that the source left out.

minus: [program, variables, constants, define, array-parameter, plus, negate]

families:
  float-binary: [add-f32, sub-f32, mul-f32, div-f32, eq-f32, ne-f32, lt-f32, le-f32, gt-f32, ge-f32]
  unary: [neg-f32, int-to-f32, f32-to-int]

plus:
  program:
    '(unit globals:[global] main:name)': The whole program, and the function at which it starts.

  declaration:
    '(static name:name type:type init:init)': A global, or an array of constants. It is filled once, before the program starts.
    '(local name:name type:type init:init)': It is filled each time that it is reached.

  item:
    '(declare declaration:declaration)': It holds from here to the end of the block.
    '(do statement:statement)': One step of a block.

  statement:
    '(evaluate value:exp)': A call that gives no value.
    '(discard value:exp)': An expression whose value is not used.

  exp:
    '(index type:type array:exp index:exp)': An element of an array of that type. It may itself be an array.
    '(library operation:name result:type args:[exp])': Calls the library.
    '(float-binary left:exp right:exp)': On floats. The other binary operators are now on ints alone.
    '(unary operand:exp)': Negation of a float, and the conversions.

  type:
    '(array-of length:int element:type)': int[2][3] is (array-of 2 (array-of 3 (int-type))).
    '(view-type element:type)': An array parameter, whose length is not known.
