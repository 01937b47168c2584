version: 1
dialect: ordered
parent: objects
summary: objects, with each check for null written where it happens.

minus: [int-array-type, send, new-array, length-of, load, store]

plus:
  binding:
    '(final code:function)': A method that is new in its class, and that nobody overrides.

  exp:
    '(dispatch class:name method:name type:type args:[exp])': >-
      Calls the code that the first argument's class has for a method. That argument is not null, and may be evaluated twice.
