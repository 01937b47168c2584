# A dialect that is its own parent adds to the one that the pipeline inherits. typed has these two forms already.
version: 1
dialect: core
parent: core
plus:
  exp:
    '(const-f64 value:float)': A Double.
  type:
    '(f64-type)': Doubles.
