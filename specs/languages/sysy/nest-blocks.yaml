# From flat to nested: a block becomes a let. Declarations that follow a statement start another inside it.
#
#   (block [(declare a) (declare b) (do s) (declare c) (do t) (do u)])
#   (let [a b] (seq [s (let [c] (seq [t u]))]))
version: 1
lowers: true
judgments:
  lower: {notation: '|- FORM ~> ?OUT', descend: true}
  rest: '|- ITEMS are the last ?STEPS'
start: '|- input ~> output'

rules:
  declarations:
    rule: |
      |- (block rest) ~> body
      ---
      |- (block [(declare first) (declare d)... rest...]) ~> (let [first d...] body)
    examples:
      - '|- (block [(declare (local :x (int-type) (int 1))) (do (break))]) ~> (let [_] (seq [(break)]))'

  statements: |
    each |- s ~> s'
    |- rest are the last steps
    ---
    |- (block [(do s)... rest...]) ~> (seq [s'... steps...])

  rest: |
    |- [] are the last []
    |- items are the last [step]  where |- (block items) ~> step
