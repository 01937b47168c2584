# The trees that the grammar may build. A field holds a sort, such as exp; an int, a text or a name; or a [list].
version: 1
dialect: ast
summary: A program as it was written.
root: program
positions: true
interpreter: none

families:
  arithmetic: [add, sub, mul, div, rem]
  ordering: [lt, le, gt, ge]
  equality: [eq, ne]
  logic: [and, or]

plus:
  program:
    '(program functions:[function] main:statement)': Functions, which may call each other, and then what runs.
  function:
    '(function name:name params:[param] result:type body:statement)': A function.
  param:
    '(param name:name type:type)': A parameter.
  type:
    '(int-type)': 32-bit integers.
    '(bool-type)': true and false.
    '(string-type)': Strings.
    '(unit-type)': The result of a function that gives no value.
  statement:
    '(block steps:[statement])': One after the other.
    '(let name:name value:exp rest:statement)': A new variable, for the rest of its block.
    '(assign name:name value:exp)': x = e;
    '(evaluate call:exp)': f(x);
    '(if test:exp then:statement else:statement)': A choice.
    '(while test:exp body:statement)': A loop.
    '(return value:exp)': Leaves the function.
  exp:
    '(int value:int)': A number.
    '(string value:text)': A string.
    '(true)': 'true'
    '(false)': 'false'
    '(nothing)': What a bare return gives.
    '(var name:name)': A variable.
    '(call name:name args:[exp])': f(a, b)
    '(negate value:exp)': -a
    '(not value:exp)': '!a'
    '(arithmetic left:exp right:exp)': a + b
    '(ordering left:exp right:exp)': a < b
    '(equality left:exp right:exp)': a == b
    '(logic left:exp right:exp)': a && b
