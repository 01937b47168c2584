version: 1
dialect: typed
parent: bound
summary: A well-typed program that says all that translation needs, and where each variable lives.
interpreter: typed
invariants: [types-agree]

minus: [constant, expect, types, inferred, primitive]

# rules/operators.yaml declares the members of these families.
operators: [float-binary, unary-operator]

families:
  float-const: [const-f32, const-f64]
  # An upcast goes to a record type that the value's type extends, and a downcast the other way.
  cast: [upcast, downcast]
  # A stack array lasts until its let ends. A static array lasts for the whole run, and is filled before it starts.
  fixed-array: [stack-array, static-array]

plus:
  program:
    '(program types:[definition] body:exp)': Every record and array type, then the program. Aliases are gone.

  exp:
    '(library operation:name result:type args:[exp])': >-
      Calls the run-time library. Strings are compared this way too, so a comparison is always of two words.
    '(float-const value:float)': A float. const-f32 is the single nearest to the value.
    '(float-binary left:exp right:exp)': IEEE arithmetic, or a comparison that gives 1 or 0.
    '(unary-operator operand:exp)': A conversion, or a function of one value. Nothing is converted without one.
    '(if type:type test:exp then:exp else:exp)': Both branches have the type.
    '(return value:exp)': Leaves the function. It may stand where any type is wanted. With no value it is (return (seq [])).
    '(continue)': Goes to the test of the innermost loop whose body holds it.
    '(nil-of type:type)': The nil of a record, array, view or function type.
    '(non-nil value:exp)': The value. Faults if it is nil.
    '(cast type:name value:exp)': The same record, or nil, with another type. A downcast is not checked.
    '(length type:name array:exp)': The number of elements in an array of the named type, which must not be nil.
    '(view type:type array:exp start:exp)': The elements from start on, of an array or a view of that type. Nothing is copied or checked.
    '(function-value name:name)': A closed function, as a value.
    '(call-value type:type callee:exp args:[exp])': Evaluates a callee of that type, which must not be nil, then the arguments, and calls it.

  place:
    '(field type:name record:exp name:name)': A field of a record of the named type.
    '(index type:name array:exp index:exp)': An element of an array of the named type.
    '(unchecked-field type:name record:exp name:name)': A field of a record that must not be nil.
    '(unchecked-index type:type array:exp index:exp)': An element of an array or a view of that type. The index must be in range.

  declaration:
    '(variable name:name type:type home:home init:exp)': A variable.
    '(fixed-array name:name element:type length:int contents:contents)': Its name is a view of it, and cannot be assigned.

  contents:
    '(uninitialized)': Numbers, whose values are unknown until they are assigned.
    '(zeroed entries:[entry])': Each element is 0 or nil, but for the entries.

  entry:
    '(entry index:int value:exp)': One element. In a static array its value is a constant.

  function:
    '(function name:name link:link params:[param] result:type body:exp)': A function.

  param:
    '(param name:name type:type home:home)': A parameter.

  home:
    '(in-register)': Only its own function uses it.
    '(in-frame)': Nested functions may use it, and find it through static links.
    '(in-static)': Any function may use it, and only one instance of it is ever alive. A global lives here.

  link:
    '(linked)': Is passed the frame of the function around it, as a first argument.
    '(closed)': Needs no frame but its own.

  shape:
    '(extended-type parent:name fields:[member])': >-
      Records with the fields of the parent, and then these. A field hides an inherited one of its name.

  type:
    '(f32-type)': IEEE singles.
    '(f64-type)': IEEE doubles.
    '(nil-type)': The type of nil, where no record type is known.
    '(view-type element:type)': Views of part of an array. A view does not know its length.
    '(function-type params:[type] result:type)': Function values.
