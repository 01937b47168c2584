version: 1
spaces: [class, method, variable]
forms:
  (info fields methods): A class's list of fields, and its scope of methods.
  (signature params result): The type of a method.
judgments:
  ok: {notation: 'SCOPE |- FORM ~> ?OUT', descend: true}
  exp: 'SCOPE |- EXP : ?TYPE'
  inherit: PARENTS hand down ?SCOPE
  agree: NAME taking PARAMS agrees with SCOPE
  field: FIELDS has NAME of ?TYPE
  show: TYPE is shown as ?TEXT
start: 'top |- input ~> output'
show: show
rules:
  class: |
    parents hand down P
    new scope C inside P
    declare class c as (info fields C) in S
    S |- fields ~> _
    each m taking [type] agrees with P; declare method m as (signature [type] (int-type)) in C;
      S |- type ~> _; new scope inner inside S; bind variable x as type in inner; inner |- body : (int-type)
    ---
    S |- e@(class c parents fields [(method m [(member x type)] body)...]) ~> e
  inherit: |
    [] hand down P   where new scope P
    [c] hand down P  where find class c as (info _ P) in top
  agree: |
    m taking params agrees with P  when find method m as (signature old _) in P  where params = old  else "{m} must take {old}"
    _ taking _ agrees with _
  named: 'S |- e@(named c) ~> e  where find class c as _ in S'
  let: 'S |- e@(let x type) ~> e  where S |- type ~> _; bind variable x as type in S'
  # A rule that goes by a spelling.
  quiet: 'S |- (show value@(var :quiet)) ~> (show (int 0))  where S |- value : _'
  show-statement: 'S |- e@(show value) ~> e  where S |- value : (int-type)'
  int: '_ |- (int _) : (int-type)'
  var: 'S |- (var x) : type  where find variable x as type in S'
  add: 'S |- (add a b) : (int-type)  where S |- a : (int-type); S |- b : (int-type)'
  get: |
    S |- object : (named c)  else "only an object has fields"
    find class c as (info fields _) in S
    fields has f of type  else "{c} has no field {f}"
    ---
    S |- (get object f) : type
  field: '[_... (member x type) _...] has x of type'
  send: |
    S |- object : (named c)  else "only an object has methods"
    find class c as (info _ C) in S
    find method m as (signature [param] result) in C
    S |- argument : param
    ---
    S |- (send object m argument) : result
  show: |
    (int-type) is shown as "int"
    (named c) is shown as "{c}"
