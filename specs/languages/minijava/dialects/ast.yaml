version: 1
dialect: ast
summary: MiniJava as it was written.
root: program
positions: true
lines: [class, function, statement]

families:
  arithmetic: [add, sub, mul]

plus:
  program:
    '(program classes:[class] parameter:name main:statement)': The classes, and the parameter and body of main.

  class:
    '(class name:name parents:[name] fields:[member] methods:[function])': It has one parent, or none.

  function:
    '(method name:name params:[param] result:type locals:[declaration] body:[statement] value:exp)': Runs the body, and returns the value.

  member:
    '(member name:name type:type)': A field.

  param:
    '(parameter name:name type:type)': A parameter.

  declaration:
    '(local name:name type:type)': A local variable.

  type:
    '(int-type)': int
    '(boolean-type)': boolean
    '(int-array-type)': int[]
    '(named class:name)': The objects of a class and of its subclasses.

  statement:
    '(block steps:[statement])': '{ ... }'
    '(if test:exp then:statement else:statement)': if (test) then else else
    '(while test:exp body:statement)': while (test) body
    '(println value:exp)': System.out.println(value);
    '(assign place:place value:exp)': x = value;
    '(store array:exp index:exp value:exp)': array[index] = value;

  place:
    '(var name:name)': A local, a parameter or a field.

  exp:
    place: Its value.
    '(int value:int)': An integer.
    '(true)': 'true'
    '(false)': 'false'
    '(this)': this
    '(arithmetic left:exp right:exp)': Wraps.
    '(lt left:exp right:exp)': left < right
    '(and left:exp right:exp)': left && right
    '(not operand:exp)': '!operand'
    '(new-array size:exp)': new int[size]
    '(load array:exp index:exp)': array[index]
    '(length-of array:exp)': array.length
    '(new class:name)': new C()
    '(send receiver:exp method:name args:[exp])': receiver.method(args)
