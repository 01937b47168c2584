version: 1
dialect: operations
parent: annotated
summary: MinCaml with the machine's operators and the run-time library's operations. (), true and false are integers.

minus: [unit, bool, not, neg, external]

families:
  float-comparison: [eq-f64, ne-f64, lt-f64, le-f64, gt-f64, ge-f64]
  float-function: [abs-f64, sqrt-f64, int-to-f64, f64-to-int]

plus:
  exp:
    '(comparison left:exp right:exp)': Compares integers.
    '(float-comparison left:exp right:exp)': Compares floats.
    '(float-function operand:exp)': What the machine does in an instruction.
    '(library operation:name result:type args:[exp])': Calls the run-time library.
