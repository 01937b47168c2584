version: 1
dialect: ast
summary: Shapes as it was written.
root: program
positions: true
interpreter: none
plus:
  program:
    '(program classes:[class] body:[statement])': The whole program.
  class:
    '(class name:name parents:[name] fields:[member] methods:[method])': Only methods are inherited.
  method:
    '(method name:name params:[member] body:exp)': It gives an int.
  member:
    '(member name:name type:type)': A field or a parameter.
  type:
    '(int-type)': int
    '(named name:name)': A class.
  statement:
    '(let name:name type:type)': Declares a variable.
    '(show value:exp)': Prints.
  exp:
    '(int value:int)': A number.
    '(var name:name)': A variable.
    '(add left:exp right:exp)': a + b
    '(get object:exp field:name)': a.f
    '(send object:exp method:name argument:exp)': a.m(b)
