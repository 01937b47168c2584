# What the grammar may build: all of core, which `nano dialects core` prints, and the forms below.
# Each of these needs a rule in desugar.yaml.
version: 1
dialect: ast
parent: core
summary: A program as it was written.
interpreter: none

plus:
  exp:
    '(negate value:exp)': Unary minus.
    '(when test:exp then:exp)': An if with no else.
    '(ignore value:exp)': A call as a statement.
