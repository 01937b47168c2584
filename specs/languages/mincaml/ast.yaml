version: 1
dialect: ast
summary: MinCaml as it was written.
root: program
positions: true
interpreter: none

families:
  arithmetic: [add, sub]
  float-arithmetic: [add-f64, sub-f64, mul-f64, div-f64]
  comparison: [eq, ne, lt, le, gt, ge]

plus:
  program:
    '(program body:exp)': The whole program.

  exp:
    '(unit)': ()
    '(bool value:int)': true is 1, and false is 0.
    '(int value:int)': A 32-bit integer.
    '(const-f64 value:float)': A float.
    '(var name:name)': A variable or a function.
    '(not operand:exp)': not a
    '(neg operand:exp)': -a
    '(neg-f64 operand:exp)': -.a
    '(arithmetic left:exp right:exp)': a + b, a - b
    '(float-arithmetic left:exp right:exp)': a +. b, and the like.
    '(comparison left:exp right:exp)': a = b, and the like.
    '(if test:exp then:exp else:exp)': if a then b else c
    '(sequence first:exp second:exp)': a; b
    '(let-value name:name value:exp body:exp)': let x = a in b
    '(let-tuple names:[name] value:exp body:exp)': let (x, y) = a in b
    '(let-rec name:name params:[name] value:exp body:exp)': let rec f x y = a in b
    '(apply callee:exp args:[exp])': f a b
    '(tuple parts:[exp])': a, b
    '(make-array size:exp init:exp)': Array.make n a
    '(get array:exp index:exp)': a.(i)
    '(put array:exp index:exp value:exp)': a.(i) <- b
