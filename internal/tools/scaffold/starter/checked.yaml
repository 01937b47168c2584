# What typecheck.yaml builds: all of typed, which `nano dialects typed` prints, and the forms below.
# Each of these needs a rule in desugar.yaml.
version: 1
dialect: checked
parent: typed
summary: A well-typed program that still has Toy's own forms.
interpreter: none
minus: [names-are-bound, breaks-are-in-loops, types-agree] # these checks know only the forms of typed, so they wait for desugar

plus:
  type:
    '(bool-type)': true and false.
  exp:
    '(true)': 'true'
    '(false)': 'false'
    '(negate value:exp)': -a
    '(not value:exp)': '!a'
    '(and left:exp right:exp)': a && b
    '(or left:exp right:exp)': a || b
    '(discard value:exp)': Evaluates it, and has no value.
