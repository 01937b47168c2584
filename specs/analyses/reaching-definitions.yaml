# A definition reaches a point if some path leads there from it, with no other assignment to its temporary.
# The fact x@7 is the assignment to x at step 7. The parameters are defined at step 0.
version: 1
facts: at(writes)
direction: forward
meet: union
boundary: at(params)
transfer:
  - name: assignment
    match: ['(move x _)', '(move-call x _ _)', '(phi x _)']
    kill: x   # every definition of x
    gen: at(x)
