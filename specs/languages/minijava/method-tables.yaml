# Methods leave their classes. In their place a class has a table: a record with a slot for each virtual method, which holds
# a function value. The table's type extends that of the parent's table, and each object points to the table of its class.
#
#   (dispatch Box.2 area.5 type [b])
#   (call-value type (unchecked-field Box_methods.9 (downcast Box_methods.9 (unchecked-field Shape.1 b method-table)) area.5) [b])
#
# As in C++, a class that neither has nor inherits a virtual method has no table.
version: 1
lowers: true
spaces: [class, slot, code, layout, table, type, function, global, setup]

forms:
  (layout type base slots): The type of a class's table, the type that objects know it by, and the names of all its slots.

judgments:
  class: '|- CLASS loses its methods ~> ?OUT'
  inherit: PARENTS hand down ?SCOPE
  method: 'SCOPE |- METHOD becomes ?FUNCTION'
  layout: CLASS in SCOPE adds SLOTS and needs ?FIELDS
  table: CLASS in SCOPE has the table ?NAME
  lower: {notation: '|- FORM ~> ?OUT', descend: true}

start: '|- input ~> output'

rules:
  # The functions use the tables and the tables hold the functions, so the tables are globals that main fills first.
  program: |
    each |- class loses its methods ~> class'
    all function entries of top are functions
    |- [functions main] ~> [functions' main']
    all type entries of top are table-types; all global entries of top are globals; all setup entries of top are setup
    ---
    |- (program types [class...] main)
      ~> (program [types... table-types...] [class'...] (let [globals... (functions functions')] (seq [setup... main'])))

  # A class's scope lies inside its parent's, so a lookup finds the nearest code for a slot.
  class: |
    parents hand down P
    new scope C inside P; bind class c as C in top
    each C |- method becomes function; add function to the function entries of top
    all slot entries of C are slots
    c in C adds slots and needs pointer
    ---
    |- (class c parents fields [method...]) loses its methods ~> (class c parents [pointer... fields...])

  inherit: |
    [] hand down P        where new scope P
    [parent] hand down P  where find class parent as P in top

  final-method: |
    _ |- (final function) becomes function

  virtual-method: |
    bind slot m as (member m (function-type [type...] result)) in C
    bind code m as m in C
    ---
    C |- (virtual function@(function m _ [(param _ type _)...] result _)) becomes function

  # To fit the slot, it takes an object of the ancestor's class. Only objects of its own class can lead to it.
  overriding-method: |
    find slot m as (member _ (function-type [ancestor _...] _)) in C
    bind code m as f in C
    fresh self like "self"
    ---
    C |- (override m (function f link [(param this (named c) home) params...] result body))
      becomes (function f link [(param self ancestor home) params...] result
        (let [(variable this (named c) home (downcast c (var self)))] body))

  # Inherited slots come first, so a slot is at the same place in the tables of all subclasses.
  extended-layout: |
    when find layout :nearest as (layout parent base inherited) in C
    fresh t like "{c}_methods"; add (type t (extended-type parent slots)) to the type entries of top
    bind layout :nearest as (layout t base [inherited... m...]) in C
    ---
    c in C adds slots@[(member m _)...] and needs []

  no-layout: |
    _ in _ adds [] and needs []

  first-layout: |
    fresh t like "{c}_methods"; add (type t (record-type slots)) to the type entries of top
    bind layout :nearest as (layout t t m) in C
    ---
    c in C adds slots@[(member m _)...] and needs [(member :method-table (named t))]

  # The downcast tells translate which tables can be meant. If they all have the same code, it makes the call direct.
  dispatch: |
    find class c as C in top; find layout :nearest as (layout t _ _) in C
    let (function-type [(named owner) _...] _) be type
    |- args ~> args'@[receiver _...]
    let table be (downcast t (unchecked-field owner receiver :method-table))
    ---
    |- (dispatch c m type args) ~> (call-value type (unchecked-field t table m) args')

  new: |
    when find class c as C in top; find layout :nearest as (layout _ base _) in C
    c in C has the table table
    fresh x like "object"
    ---
    |- e@(new c) ~> (let [(variable x (named c) (in-register) e)]
      (seq [(assign (unchecked-field c (var x) :method-table) (upcast base (var table))) (var x)]))

  # A table is made when the first new asks for it, so a class that has no objects has none.
  known-table: |
    c in _ has the table table  when find table c as table in top

  new-table: |
    find layout :nearest as (layout t _ [slot...]) in C
    each find code slot as f in C
    fresh table like "{c}_table"; bind table c as table in top
    add (variable table (named t) (in-static) (nil-of (named t))) to the global entries of top
    add (assign (var table) (record t [(init slot (function-value f))...])) to the setup entries of top
    ---
    c in C has the table table
