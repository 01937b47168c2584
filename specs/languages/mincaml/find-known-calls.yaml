# A function is known where it is named by its let rec. A call of it can be direct, and only other uses need a closure.
#
#   (apply type (var twice.1) [(var inc.2) (int 5)])
#   (call twice.1 [(closure inc.2) (int 5)])
#
# No name hides another any more, so the one scope top holds them all.
version: 1
lowers: true
spaces: [function]

judgments:
  find: {notation: '|- EXP ~> ?OUT', descend: true}

start: '|- input ~> output'

rules:
  let-rec: |
    bind function f as f in top
    |- [value body] ~> [value' body']
    ---
    |- (let-rec f params result value body) ~> (let-rec f params result value' body')

  # After `let g = f`, g is known too.
  alias: |
    when find function f as known in top
    bind function g as known in top
    |- body ~> body'
    ---
    |- (let-value g _ (var f) body) ~> body'

  known-call: |
    when find function f as known in top
    |- args ~> args'
    ---
    |- (apply _ (var f) args) ~> (call known args')

  function-as-value: |
    when find function f as known in top
    ---
    |- (var f) ~> (closure known)
