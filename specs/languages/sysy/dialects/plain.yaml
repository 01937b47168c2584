version: 1
dialect: plain
parent: checked
summary: SysY in which a statement is an expression with no value.
minus: [and, or, evaluate, discard, skip, leave]
plus:
  exp:
    statement: Most give no value.
  statement:
    '(seq steps:[exp])': Has the value of its last step, or none.
    '(if type:type test:exp then:exp else:exp)': Both branches have the type.
    '(while test:exp body:exp)': Repeats the body while the test is true.
  item:
    '(do step:exp)': One step of a block.
  global:
    '(function name:name params:[param] result:type body:exp)': If it does not return, it gives the value of its body.
