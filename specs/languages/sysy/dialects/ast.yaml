version: 1
dialect: ast
summary: SysY as it was written.
root: program
positions: true
interpreter: none
lines: [item, global]

families:
  binary: [add, sub, mul, div, rem, eq, ne, lt, le, gt, ge]
  logical: [and, or]
  group: [variables, constants]

plus:
  program:
    '(program globals:[global])': Execution starts at main.

  global:
    declaration: Of global variables, or of constants.
    '(function name:name params:[param] result:type body:statement)': It may call itself, and those before it.

  param:
    '(parameter name:name type:type)': int x
    '(array-parameter name:name element:type dimensions:[exp])': int x[][2][3], where the dimensions are 2 and 3.

  declaration:
    '(group element:type definitions:[definition])': int x, y[2];  or the same after const.

  definition:
    '(define name:name dimensions:[exp] init:init)': y[2] = {1, 2}

  init:
    exp: One number.
    '(list items:[init])': What stands in braces.
    '(uninitialized)': There is no initialiser.

  item:
    declaration: It holds from here to the end of the block.
    statement: One step of a block.

  statement:
    '(block items:[item])': What stands in braces.
    '(assign place:exp value:exp)': place = value;
    '(evaluate value:exp)': value;
    '(skip)': Does nothing.
    '(if test:exp then:statement else:statement)': Any test but zero is true.
    '(while test:exp body:statement)': Repeats the body while the test is true.
    '(break)': Leaves the innermost loop.
    '(continue)': Goes to the test of the innermost loop.
    '(return value:exp)': return value;
    '(leave)': return;

  exp:
    '(int value:int)': A 32-bit integer.
    '(const-f32 value:float)': An IEEE single.
    '(var name:name)': A variable or a constant.
    '(index array:exp index:exp)': array[index]
    '(call callee:name args:[exp])': Calls a function of the program or of the library.
    '(plus operand:exp)': +operand
    '(negate operand:exp)': -operand
    '(binary left:exp right:exp)': On ints or on floats. A comparison gives the int 1 or 0.
    '(logical left:exp right:exp)': Gives 1 or 0, and evaluates the right side only if it must.

  type:
    '(int-type)': int
    '(f32-type)': float
    '(unit-type)': void
