# A temporary is constant where every path gives it the same integer. Every branch is taken to go both ways.
version: 1
facts: [reads, writes]
direction: forward
meet: lattice
lattice:
  undefined: integer   # no path has set it yet
  integer: varying
  varying: []
boundary: params

transfer:
  - {name: assignment, match: '(move x e)', set: {x: value(e)}}
  - {name: phi, match: '(phi x sources)', set: {x: value(sources)}}   # the meet of them all
  - {name: call, match: '(move-call x _ _)', kill: x}

# Any other expression, such as a load, is varying.
values:
  - {name: constant, match: '(const k)', is: k}
  - {name: temporary, match: '(temp x)', is: value(x)}
  - {name: source, match: '(from _ e)', is: value(e)}
  - name: fold
    match: ['e@(arithmetic a b)', 'e@(comparison a b)']
    when: isInteger(value(a)) && isInteger(value(b))
    is: fold(e, value(a), value(b))
  - name: wait-for-operands
    match: ['(arithmetic a b)', '(comparison a b)']
    when: value(a) != varying && value(b) != varying
    is: undefined
