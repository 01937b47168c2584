# The names of classes. Each class gets a number, and is put after its parent, so later passes can go from the top down.
#
#   (program [(class B [A] [(member next (named B))] []) (class A [] [] [])] ...)
#   (program [(class A.2 [] [] []) (class B.1 [A.2] [(member next (named B.1))] [])] ...)
version: 1
class: scope
spaces: [class, declaration, started, sorted]

judgments:
  resolve: {notation: '|- FORM ~> ?OUT', descend: true}
  sort: NAME is sorted as ?SAME
  class: '|- CLASS named NAME ~> ?OUT'
  parent: NAME is the parent ?NUMBERED

start: '|- input ~> output'

rules:
  # All the classes are declared first, so a class may be used before its declaration.
  program: |
    each fresh c' like c; declare class c as c' in top; bind declaration c' as class in top
    each c' is sorted as _
    all sorted entries of top are classes
    |- main ~> main'
    ---
    |- (program [class@(class c _ _ _)...] parameter main) ~> (program classes parameter main')

  class-name: |
    |- (named c) ~> (named c')  where find class c as c' in top
    |- (new c) ~> (new c')      where find class c as c' in top

  # A depth-first search up the hierarchy. To meet a class that is started but not yet sorted is to have gone round a cycle.

  sorted-already: |
    c is sorted as c  when find sorted c as _ in top

  sort: |
    when not find started c as _ in top
    bind started c as c in top
    find declaration c as class in top
    |- class named c ~> class'
    bind sorted c as class' in top
    ---
    c is sorted as c

  class: |
    each parent is the parent parent'
    |- [fields methods] ~> [fields' methods']
    ---
    |- (class _ [parent...] fields methods) named c ~> (class c [parent'...] fields' methods')

  parent: |
    find class p as p' in top
    p' is sorted as sorted  else "the class {p} inherits from itself" at p
    ---
    p is the parent sorted
