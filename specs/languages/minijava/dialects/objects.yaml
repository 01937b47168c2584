version: 1
dialect: objects
parent: typed
summary: typed with classes, and with Java's arrays. Booleans and statements are gone.
interpreter: none
lines: [class, binding]

minus: [names-are-bound, types-agree]

plus:
  program:
    '(program types:[definition] classes:[class] body:exp)': A class comes after its parent.

  class:
    '(class name:name parents:[name] fields:[member] methods:[binding])': It has one parent, or none.

  binding:
    '(virtual code:function)': A method that is new in its class.
    '(override method:name code:function)': New code for an inherited method.

  type:
    '(int-array-type)': int[]

  exp:
    '(new class:name)': A new object, whose fields are 0 or null.
    '(send class:name method:name type:type args:[exp])': Evaluates the arguments, and faults if the first, the receiver, is null.
    '(new-array size:exp)': A new array of zeros.
    '(length-of array:exp)': Faults if the array is null.
    '(load array:exp index:exp)': Evaluates both, and then checks both.
    '(store array:exp index:exp value:exp)': Evaluates all three, and then checks the array and the index.
