version: 1
facts: {assigned: assigned.yaml}
rules:
  - name: unset
    match: '(temp x)'
    when: '!assigned(x)'
    warn: '{x} may be used before it is set'
