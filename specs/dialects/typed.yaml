version: 1
dialect: typed
parent: bound
summary: A well-typed program that says all that translation needs, and where each variable lives.
interpreter: typed
invariants: [types-agree]

minus: [constant, expect, types, inferred, primitive]

plus:
  program:
    '(program types:[definition] body:exp)': Every record and array type, then the program. Aliases are gone.

  exp:
    '(library operation:name result:type args:[exp])': >-
      Calls the run-time library. Strings are compared this way too, so a comparison is always of two words.
    '(if type:type test:exp then:exp else:exp)': Both branches have the type.

  place:
    '(field type:name record:exp name:name)': A field of a record of the named type.
    '(index type:name array:exp index:exp)': An element of an array of the named type.

  declaration:
    '(variable name:name type:type home:home init:exp)': A variable.

  function:
    '(function name:name link:link params:[param] result:type body:exp)': A function.

  param:
    '(param name:name type:type home:home)': A parameter.

  home:
    '(in-register)': Only its own function uses it.
    '(in-frame)': Nested functions may use it, and find it through static links.
    '(in-static)': Any function may use it, and only one instance of it is ever alive.

  link:
    '(linked)': Is passed the frame of the function around it, as a first argument.
    '(closed)': Needs no frame but its own.

  type:
    '(nil-type)': The type of nil, where no record type is known.
