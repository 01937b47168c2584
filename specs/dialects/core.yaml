version: 1
dialect: core
summary: The language-neutral program that every front end produces.
root: program
positions: true
interpreter: core

families:
  arithmetic: [add, sub, mul, div, rem]
  comparison: [eq, ne, lt, le, gt, ge]

plus:
  program:
    '(program body:exp)': The whole program. Its value is ignored.

  exp:
    place: Reading a place gives the value that it holds at that moment.
    '(int value:int)': A 32-bit integer.
    '(string value:text)': A string of bytes.
    '(nil)': The record that is not there.
    '(arithmetic left:exp right:exp)': Wraps. div and rem truncate toward zero, and fault on a zero divisor.
    '(comparison left:exp right:exp)': 1 or 0.
    '(assign place:place value:exp)': Evaluates and checks the place, then the value.
    '(call callee:name args:[exp])': Calls a function of the program or of the language's library.
    '(primitive operation:name spelling:name args:[exp])': Calls the run-time library. Errors name it by its spelling.
    '(seq steps:[exp])': Has the value of its last step, or none.
    '(if test:exp then:exp else:exp)': Any test but 0 is true.
    '(while test:exp body:exp)': Repeats the body while the test is true.
    '(break)': Leaves the innermost loop whose body holds it.
    '(let declarations:[declaration] body:exp)': Each declaration is in scope from the next on.
    '(record type:name inits:[init])': A new record, with its fields in the order of its type.
    '(array type:name size:exp init:exp)': A new array. Faults on a negative size.
    '(expect type:type value:exp)': The value, which must have the type.

  place:
    '(var name:name)': A variable.
    '(field record:exp name:name)': Faults if the record is nil.
    '(index array:exp index:exp)': Faults if the index is out of range.

  init:
    '(init name:name value:exp)': One field of a new record.

  declaration:
    '(variable name:name type:type init:exp)': A variable.
    '(constant name:name type:type init:exp)': A variable that cannot be assigned.
    '(functions members:[function])': Functions that may call each other.
    '(types members:[definition])': Types that may name each other.

  function:
    '(function name:name params:[member] result:type body:exp)': May use the variables around it.

  definition:
    '(type name:name meaning:shape)': Each record or array definition makes a type of its own.

  shape:
    type: Another name for a type.
    '(record-type fields:[member])': Records with these fields.
    '(array-type element:type)': Arrays of this element.

  member:
    '(member name:name type:type)': A parameter, or a field of a record type.

  type:
    '(named name:name)': A type of the program or of the language's library.
    '(int-type)': Integers.
    '(string-type)': Strings.
    '(unit-type)': No value.
    '(inferred)': For a variable, the type of its initial value.
