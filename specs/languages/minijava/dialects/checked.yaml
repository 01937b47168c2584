version: 1
dialect: checked
parent: ast
summary: Well-typed MiniJava. A name has the number of its declaration, this is a method's first parameter, and casts are written out.
lines: [binding]

minus: [this]

plus:
  program:
    '(program classes:[class] main:statement)': A class comes after its parent.

  class:
    '(class name:name parents:[name] fields:[member] methods:[binding])': It has one parent, or none.

  binding:
    '(virtual code:function)': A method that is new in its class.
    '(override method:name code:function)': New code for an inherited method.

  place:
    '(var name:name)': A local or a parameter.
    '(field class:name this:exp name:name)': The field that a name means within a class.

  exp:
    statement: It has no value.
    '(upcast class:name object:exp)': The object, seen as of an ancestor's class.
    '(send class:name method:name type:type args:[exp])': The first argument is the receiver, and the class is its static one.

  type:
    '(function-type params:[type] result:type)': The first parameter is this, of the class in which the method is new.
