# MiniJava's scopes and types. The rules check a program, and write down what lowering needs to know.
#
#   (send (var b) area [(var size)])
#   (send Box.2 area.5 (function-type ...) [(upcast Shape.1 (var b.9)) (field Box.2 (var this.8) size)])
#
# A class has a scope for its members, which lies inside its parent's. The scope of a method's body lies inside that.
version: 1
spaces: [class, ancestor, variable, method]

forms:
  (a-local name type): A local or a parameter, with its number. this is one too.
  (a-field name type): A field.
  (main-parameter): The String[] of main, which no rule allows.
  (a-method name owner params result): A method with its number, and the class in which it is new.

families:
  parameter-or-local: [parameter, local]

judgments:
  infer: 'SCOPE |- EXP : ?TYPE ~> ?OUT'
  check: 'SCOPE |- EXP <= TYPE ROLE ~> ?OUT' # the role completes "expected int ..."
  well-formed: {notation: 'SCOPE |- FORM ~> ?OUT', descend: true}
  subtype: 'EXP : TYPE <: WANTED ~> ?OUT'
  variable: 'SCOPE |- EXP means MEANING : ?TYPE ~> ?OUT'
  members: '|- CLASS is declared ~> ?OUT'
  inherit: PARENTS hand down ?SCOPE
  heading: 'SCOPE |- METHOD of CLASS is ?MEANING ~> ?OUT'
  agree: TYPES agree with WANTED as ?SAME
  show: TYPE is shown as ?TEXT

start: top |- input ~> output
show: show
kinds: {parameter: main-parameter}

rules:
  # Classes

  # The members of all the classes are declared before any body is checked.
  program: |
    each |- class is declared ~> declared
    each top |- declared ~> class'
    new scope S
    bind variable parameter as (main-parameter) in S
    S |- main ~> main'
    ---
    _ |- (program [class...] parameter main) ~> (program [class'...] main')

  # A field may hide an inherited one, since declare looks only in the class's own scope.
  members: |
    parents hand down P
    new scope C inside P
    bind class c as C in top; bind class :this as c in C; bind ancestor c as c in C
    each declare variable f as (a-field f type) in C  else scope "the class {c} has two fields named {f}"
    each P |- method of c is meaning ~> method';
      declare method m as meaning in C  else scope "the class {c} has two methods named {m}"
    ---
    |- (class c parents fields@[(member f type)...] [method@(method m _ _ _ _ _)...]) is declared
      ~> (class c parents fields [method'...])

  inherit: |
    [] hand down P        where new scope P
    [parent] hand down P  where find class parent as P in top

  # There is no overloading. After a mismatch the types are errors, so calls of the method cause no more messages.
  override: |
    when find method m as original@(a-method m' owner wanted-params wanted-result) in P
    [type...] agree with wanted-params as types
      else "{m} overrides a method of {owner}, so it must take ({wanted-params...}), not ({type...})" at m
      note original "the method of {owner} is here"
    result agree with wanted-result as same-result
      else "{m} overrides a method of {owner}, so it must return {wanted-result}, not {result}" at result
      note original "the method of {owner} is here"
    fresh f like m
    ---
    P |- (method m params@[(parameter _ type)...] result locals body value) of _ is (a-method m' owner types same-result)
      ~> (override m' (method f params result locals body value))

  new-method: |
    fresh m' like m
    ---
    _ |- (method m params@[(parameter _ type)...] result locals body value) of c is (a-method m' c [type...] result)
      ~> (virtual (method m' params result locals body value))

  agree: |
    type agree with type as type

  class: |
    find class c as C in top
    C |- methods ~> methods'
    ---
    _ |- (class c parents fields methods) ~> (class c parents fields methods')

  method: |
    new scope S inside C
    find class :this as c in C
    fresh self like :this; bind variable :this as (a-local self (named c)) in S
    S |- [params locals] ~> [params' locals']
    S |- body ~> body'
    S |- value <= result "as the result of {m}" ~> value'
    ---
    C |- (method m params result locals body value) ~> (method m [(parameter self (named c)) params'...] result locals' body' value')

  # Parameters and locals share a scope, so a local cannot hide a parameter.
  local: |
    fresh x' like x
    declare variable x as (a-local x' type) in S
    ---
    S |- (parameter-or-local x type) ~> (parameter-or-local x' type)

  # Statements. A block needs no rule: its parts are checked in turn.

  if: |
    S |- test <= (boolean-type) "as the condition" ~> test'
    S |- [then otherwise] ~> [then' otherwise']
    ---
    S |- (if test then otherwise) ~> (if test' then' otherwise')

  while: |
    S |- test <= (boolean-type) "as the condition" ~> test'
    S |- body ~> body'
    ---
    S |- (while test body) ~> (while test' body')

  println: |
    S |- value <= (int-type) "to print" ~> value'
    ---
    S |- (println value) ~> (println value')

  assign: |
    S |- place : type ~> place'
    S |- value <= type "to assign to {x}" ~> value'
    ---
    S |- (assign place@(var x) value) ~> (assign place' value')

  store: |
    S |- array <= (int-array-type) "to index" ~> array'
    S |- index <= (int-type) "as the index" ~> index'
    S |- value <= (int-type) "as the element" ~> value'
    ---
    S |- (store array index value) ~> (store array' index' value')

  # Subtypes

  subsumption:
    rule: |
      S |- e : found ~> e'
      e' : found <: wanted ~> converted  else "expected {wanted} {role}, but found {found}" at e
        hint "{wanted} extends {found}, and not the other way round" when e' : wanted <: found ~> _
      ---
      S |- e <= wanted role ~> converted
    examples:
      - {prove: 'top |- (true) <= (int-type) "here" ~> _', error: 'expected int here, but found boolean'}

  same-type: |
    e : type <: type ~> e

  # Each class declares itself an ancestor, so its subclasses inherit that.
  subclass:
    rule: |
      when find class c as C in top; find ancestor d as _ in C
      ---
      e : (named c) <: (named d) ~> (upcast d e)
    examples:
      - >-
        |- (class :A [] [] []) is declared ~> _; |- (class :B [:A] [] []) is declared ~> _;
        (new :B) : (named :B) <: (named :A) ~> (upcast :A (new :B)); not (new :A) : (named :A) <: (named :B) ~> _

  # Expressions

  literal: |
    _ |- e@(int _) : (int-type) ~> e
    _ |- e@(true) : (boolean-type) ~> e
    _ |- e@(false) : (boolean-type) ~> e

  name: |
    find variable x as meaning in S  else scope "the variable {x} is not declared"
      hint "{x} is a method, which is called as this.{x}(...)" when find method x as _ in S
    S |- e means meaning : type ~> e'  else "{x} cannot be used, as MiniJava has no strings"
    ---
    S |- e@(var x) : type ~> e'

  variable: |
    _ |- _ means (a-local x type) : type ~> (var x)
    S |- _ means (a-field f type) : type ~> (field c self f)  where S |- (this) : (named c) ~> self

  this:
    rule: |
      find variable :this as (a-local self type) in S  else scope "main is static, so it has no this"
      ---
      S |- (this) : type ~> (var self)
    examples:
      - {prove: 'top |- (this) : _ ~> _', error: 'main is static, so it has no this'}

  arithmetic:
    rule: |
      S |- a <= (int-type) "as this operand" ~> a'
      S |- b <= (int-type) "as this operand" ~> b'
      ---
      S |- (arithmetic a b) : (int-type) ~> (arithmetic a' b')
    examples:
      - 'top |- (mul (int 6) (int 7)) : (int-type) ~> _'

  less-than:
    rule: |
      S |- a <= (int-type) "as an operand of <" ~> a'
      S |- b <= (int-type) "as an operand of <" ~> b'
      ---
      S |- (lt a b) : (boolean-type) ~> (lt a' b')
    examples:
      - {prove: 'top |- (lt (lt (int 1) (int 2)) (int 3)) : _ ~> _', error: 'expected int as an operand of <, but found boolean'}

  and: |
    S |- a <= (boolean-type) "as an operand of &&" ~> a'
    S |- b <= (boolean-type) "as an operand of &&" ~> b'
    ---
    S |- (and a b) : (boolean-type) ~> (and a' b')

  not: |
    S |- a <= (boolean-type) "after !" ~> a'
    ---
    S |- (not a) : (boolean-type) ~> (not a')

  new-array: |
    S |- size <= (int-type) "as the size" ~> size'
    ---
    S |- (new-array size) : (int-array-type) ~> (new-array size')

  load: |
    S |- array <= (int-array-type) "to index" ~> array'
    S |- index <= (int-type) "as the index" ~> index'
    ---
    S |- (load array index) : (int-type) ~> (load array' index')

  length: |
    S |- array <= (int-array-type) "before .length" ~> array'
    ---
    S |- (length-of array) : (int-type) ~> (length-of array')

  new: |
    _ |- e@(new c) : (named c) ~> e

  # The method is looked up in the receiver's static class, and from there upwards.
  send:
    rule: |
      S |- receiver : found ~> receiver'
      let (named c) be found  else "expected an object before .{m}(), but found {found}" at receiver
      find class c as C in top
      find method m as it@(a-method m' owner [param...] result) in C  else scope "the class {c} has no method {m}"
      receiver' : (named c) <: (named owner) ~> self
      length of param is wanted; length of arg is given
      given = wanted  else "{m} takes {count(wanted, 'argument')}, but is given {given}" at m note it "it is declared here"
      each S |- arg <= param "as argument {nth} of {m}" ~> arg'
      ---
      S |- (send receiver m [arg...]) : result ~> (send c m' (function-type [(named owner) param...] result) [self arg'...])
    examples:
      - {prove: 'top |- (send (int 1) :f []) : _ ~> _', error: 'expected an object before .f(), but found int'}

  # Messages

  show: |
    (int-type) is shown as "int"
    (boolean-type) is shown as "boolean"
    (int-array-type) is shown as "int[]"
    (main-parameter) is shown as "String[]"
    (named c) is shown as "{c}"
